# Loading the C library, owning its objects, and throwing its errors.

const LIBRARY_NAME =
    Sys.iswindows() ? "libfrailscan.dll" :
    Sys.isapple() ? "libfrailscan.0.dylib" : "libfrailscan.so.0"

# What every ccall names. It is set as the package is loaded, and not as it is precompiled.
libfrailscan = LIBRARY_NAME

function load_library()
    chosen = get(ENV, "FRAILSCAN_LIBRARY", "")
    # macOS's loader looks in neither make's default prefix nor Homebrew's.
    folders = Sys.isapple() ? ["", "/usr/local/lib", "/opt/homebrew/lib"] : [""]
    paths = isempty(chosen) ? joinpath.(folders, LIBRARY_NAME) : [chosen]
    found = findfirst(path -> Libdl.dlopen(path; throw_error = false) !== nothing, paths)
    global libfrailscan = paths[something(found, 1)]
    try
        Libdl.dlopen(libfrailscan)
    catch cause
        error("$(sprint(showerror, cause))\nInstall libfrailscan, or put the path of " *
              "$LIBRARY_NAME in the environment variable FRAILSCAN_LIBRARY.")
    end
    return nothing
end

__init__() = load_library()

"The version of the C library."
version() = VersionNumber(unsafe_string(@ccall libfrailscan.frailscan_version()::Cstring))

"""
A failure inside the library. `status` is such as `:bad_data`. `index` is the row or element to
blame, counted from 1, or `nothing`.
"""
struct FrailscanError <: Exception
    status::Symbol
    message::String
    index::Union{Int,Nothing}
end

function Base.showerror(io::IO, failure::FrailscanError)
    print(io, "FrailscanError: ", failure.message)
    if failure.index !== nothing && !occursin("row $(failure.index)", failure.message)
        print(io, " (element ", failure.index, ", counting from 1)")
    end
end

const Object = Ptr{Cvoid}

# An object of the library's. If it is part of another, that is its `owner`.
mutable struct Handle
    ptr::Object
    owner::Union{Handle,Nothing}
end

# The library copies its inputs, so finalizers may run in any order.
function own(ptr::Object, free::Ptr{Cvoid})
    return finalizer(Handle(ptr, nothing)) do handle
        ccall(free, Cvoid, (Object,), handle.ptr)
        handle.ptr = C_NULL
    end
end

# ccall keeps a handle alive while it runs. What a handle lends needs GC.@preserve until copied.
Base.unsafe_convert(::Type{Object}, handle::Handle) = handle.ptr

# A copy of the pointer would outlive the object. Those that users hold never change, so are shared.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

"`@call f(ctx::Object, ...)` calls a function of the library's, and throws if its status is bad."
macro call(call::Expr)
    ctx = call.args[2].args[1]
    qualified = Expr(:call, Expr(:., :libfrailscan, QuoteNode(call.args[1])), call.args[2:end]...)
    return esc(:(check($ctx, @ccall $qualified::Cint)))
end

"The address of a function of the library's."
macro address(name::Symbol)
    return :(Libdl.dlsym(Libdl.dlopen(libfrailscan), $(QuoteNode(name))))
end

# Each operation makes its own context, so tasks share none.
function new_context()
    ptr = @ccall libfrailscan.frailscan_context_new()::Object
    ptr == C_NULL && throw(OutOfMemoryError())
    return own(ptr, @address frailscan_context_free)
end

function check(ctx::Handle, status::Integer)
    status == STATUS.ok && return nothing
    message = GC.@preserve ctx begin
        unsafe_string(@ccall libfrailscan.frailscan_context_message(ctx::Object)::Cstring)
    end
    index = @ccall libfrailscan.frailscan_context_index(ctx::Object)::Int64
    throw(FrailscanError(keys(STATUS)[status + 1], message, index < 0 ? nothing : Int(index) + 1))
end

# Runs a constructor, which is given the place for its new object.
function create(constructor::Function, free::Ptr{Cvoid})
    out = Ref{Object}(C_NULL)
    constructor(out)
    return own(out[], free)
end

# Frees the handle as soon as `f` is done: the collector cannot see how large it is.
function with(f::Function, handle::Handle)
    try
        return GC.@preserve handle f(handle)
    finally
        finalize(handle)
    end
end

copy_from(ptr::Ptr{T}, n::Integer) where {T} = T[unsafe_load(ptr, i) for i in 1:n]

refuse(parts...) = throw(ArgumentError(string(parts...)))
