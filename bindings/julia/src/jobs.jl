# Running a job: its warnings, its progress and its interruption.

# Before Julia 1.9 a callback must itself tell the collector that Julia's code is running again.
function on_progress(user::Ptr{Cvoid}, stage::Cstring, done::Int64, total::Int64)
    state = ccall(:jl_gc_unsafe_enter, Int8, ())
    cancels = attend(user, stage, done, total)
    ccall(:jl_gc_unsafe_leave, Cvoid, (Int8,), state)
    return cancels
end

@noinline function attend(user::Ptr{Cvoid}, stage::Cstring, done::Int64, total::Int64)::Int32
    a = unsafe_pointer_to_objref(user)::Analysis
    try
        a.thrown === nothing && reenable_sigint() do
            show_warnings(a)
            a.progress === nothing || a.progress(unsafe_string(stage), done, total)
        end
    catch thrown
        a.thrown = thrown
    end
    return a.thrown !== nothing
end

"""
Runs the library's function at `job`, which puts what it makes in `out`. An exception must not
unwind through C, so Ctrl-C is held back until the library next calls `on_progress`, which cancels.
"""
function run_job(a::Analysis, job::Ptr{Cvoid}, out::Ref{Object} = Ref{Object}(C_NULL))
    set_callback(a, @cfunction(on_progress, Int32, (Ptr{Cvoid}, Cstring, Int64, Int64)))
    # Printing in the callback yields, and C must go on in the thread where it began.
    task = current_task()
    was_sticky, task.sticky = task.sticky, true
    status = try
        GC.@preserve a out disable_sigint() do
            call_beside_gc(job, a.ctx.ptr, a.handle.ptr, Base.unsafe_convert(Ptr{Object}, out))
        end
    finally
        task.sticky = was_sticky
        clear(a.progress)
    end
    a.thrown === nothing || throw(a.thrown)
    show_warnings(a)
    check(a.ctx, status)
    set_callback(a, C_NULL)
    return out[]
end

set_callback(a::Analysis, callback::Ptr{Cvoid}) =
    @call frailscan_context_set_progress(a.ctx::Object, callback::Ptr{Cvoid},
                                         pointer_from_objref(a)::Ptr{Cvoid})

# Other threads may collect garbage meanwhile. A job that makes nothing ignores its last argument.
@static if VERSION >= v"1.12"
    call_beside_gc(job::Ptr{Cvoid}, ctx::Object, analysis::Object, out::Ptr{Object}) =
        @ccall gc_safe = true $job(ctx::Object, analysis::Object, out::Ptr{Object})::Cint
else
    @noinline function call_beside_gc(job::Ptr{Cvoid}, ctx::Object, analysis::Object,
                                      out::Ptr{Object})
        state = ccall(:jl_gc_safe_enter, Int8, ())
        status = ccall(job, Cint, (Object, Object, Ptr{Object}), ctx, analysis, out)
        ccall(:jl_gc_safe_leave, Cvoid, (Int8,), state)
        return status
    end
end

function show_warnings(a::Analysis)
    count = @ccall libfrailscan.frailscan_context_warning_count(a.ctx::Object)::Int64
    for i in 0:(count - 1)
        text = @ccall libfrailscan.frailscan_context_warning(a.ctx::Object, i::Int64)::Cstring
        show_warning(a, GC.@preserve a unsafe_string(text))
    end
end

function show_warning(a::Analysis, text::String)
    text in a.warned && return nothing
    push!(a.warned, text)
    clear(a.progress)
    @warn text _file = nothing _line = nothing
end

"Warns of something that the library cannot see, and has the report say so too."
function warn(a::Analysis, text::String)
    describe(a, C_NULL, C_NULL, "warning", text)
    show_warning(a, text)
end

"One line of progress, which appears once a job has taken a second."
mutable struct Meter
    io::IO
    start::Float64
    is_shown::Bool
end

function (meter::Meter)(stage::String, done::Integer, total::Integer)
    time() - meter.start < 1 && return nothing
    print(meter.io, "\r", stage, total > 0 ? ": $done of $total" : "", "\e[K")
    meter.is_shown = true
end

clear(progress) = nothing

function clear(meter::Meter)
    meter.is_shown && print(meter.io, "\r\e[K")
    meter.is_shown = false
end
