# Ownership of the library's objects, and its errors.

"""
A failure inside the library. `status` is such as `:bad_data`. `index` is the element to blame,
counted from 1, or `nothing`; the library's `message` counts from 0.
"""
struct FrailscanError <: Exception
    status::Symbol
    message::String
    index::Union{Int,Nothing}
end

function Base.showerror(io::IO, failure::FrailscanError)
    print(io, "FrailscanError: ", failure.message)
    if failure.index !== nothing
        print(io, " (element ", failure.index, ", counting from 1)")
    end
end

# The library copies its inputs, so finalizers may run in any order.
mutable struct Handle
    ptr::Ptr{Cvoid}
end

own(free::Function, ptr::Ptr{Cvoid}) = finalizer(handle -> release(free, handle), Handle(ptr))

function release(free::Function, handle::Handle)
    free(handle.ptr)
    handle.ptr = C_NULL
    return nothing
end

# ccall keeps a handle alive while it runs. What a handle lends needs GC.@preserve until copied.
Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.ptr

free_context(ptr) = ccall((:frailscan_context_free, libfrailscan), Cvoid, (Ptr{Cvoid},), ptr)
free_graph(ptr) = ccall((:frailscan_graph_free, libfrailscan), Cvoid, (Ptr{Cvoid},), ptr)
free_survival(ptr) = ccall((:frailscan_survival_free, libfrailscan), Cvoid, (Ptr{Cvoid},), ptr)
free_areal(ptr) = ccall((:frailscan_areal_free, libfrailscan), Cvoid, (Ptr{Cvoid},), ptr)
free_weights(ptr) = ccall((:frailscan_weights_free, libfrailscan), Cvoid, (Ptr{Cvoid},), ptr)
free_model(ptr) = ccall((:frailscan_model_free, libfrailscan), Cvoid, (Ptr{Cvoid},), ptr)
free_options(ptr) = ccall((:frailscan_options_free, libfrailscan), Cvoid, (Ptr{Cvoid},), ptr)
free_result(ptr) = ccall((:frailscan_result_free, libfrailscan), Cvoid, (Ptr{Cvoid},), ptr)

# Each operation makes its own context, so tasks share none.
function new_context()
    ptr = ccall((:frailscan_context_new, libfrailscan), Ptr{Cvoid}, ())
    ptr == C_NULL && throw(OutOfMemoryError())
    return own(free_context, ptr)
end

function check(ctx::Handle, status::Integer)
    status == STATUS.ok && return nothing
    message = GC.@preserve ctx begin
        unsafe_string(ccall((:frailscan_context_message, libfrailscan), Cstring, (Ptr{Cvoid},), ctx))
    end
    index = ccall((:frailscan_context_index, libfrailscan), Int64, (Ptr{Cvoid},), ctx)
    throw(FrailscanError(name_of(STATUS, status), message, index < 0 ? nothing : Int(index) + 1))
end

# Runs a constructor, which is given the place for its new object and returns a status.
function create(constructor::Function, ctx::Handle, free::Function)
    out = Ref{Ptr{Cvoid}}(C_NULL)
    check(ctx, constructor(out))
    return own(free, out[])
end
