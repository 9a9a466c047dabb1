# The library's analysis handle, and its catalogue.

mutable struct Analysis
    ctx::Handle
    handle::Handle
    ids::Vector{Any}        # the map's, as the caller gave them
    durations::Set{String}  # the roles of the data's columns that hold periods
    progress::Any           # called with the stage, the steps done and their total
    warned::Set{String}
    thrown::Any             # what was thrown in the callback, to be thrown again outside C
end

function Analysis()
    ctx = new_context()
    handle = create(@address frailscan_analysis_free) do out
        @call frailscan_analysis_new(ctx::Object, out::Ref{Object})
    end
    analysis = Analysis(ctx, handle, [], Set{String}(), nothing, Set{String}(), nothing)
    describe(analysis, C_NULL, C_NULL, "lenient", "yes")
    describe(analysis, C_NULL, C_NULL, "once", "yes")
    return analysis
end

function with_analysis(f::Function)
    analysis = Analysis()
    return with(_ -> f(analysis), analysis.handle)
end

describe(a::Analysis, table, column, fact::String, value::String) =
    @call frailscan_analysis_describe(a.ctx::Object, a.handle::Object, table::Cstring,
                                      column::Cstring, fact::Cstring, value::Cstring)

set(a::Analysis, name::String, text::String) =
    @call frailscan_analysis_set(a.ctx::Object, a.handle::Object, name::Cstring, text::Cstring)

set(a::Analysis, name::String, items::Vector{String}) =
    @call frailscan_analysis_set_list(a.ctx::Object, a.handle::Object, name::Cstring,
                                      length(items)::Int64, items::Ptr{Cstring})

"The text of a setting, or `nothing` if it was not given."
function given(a::Analysis, name::String)
    text, is_set = Ref{Cstring}(C_NULL), Ref{Int32}(0)
    @call frailscan_analysis_get(a.ctx::Object, a.handle::Object, name::Cstring,
                                 text::Ref{Cstring}, is_set::Ref{Int32})
    return is_set[] == 0 ? nothing : GC.@preserve a unsafe_string(text[])
end

set_map(a::Analysis; polygons = C_NULL, graph = C_NULL, weights = C_NULL) =
    @call frailscan_analysis_set_map(a.ctx::Object, a.handle::Object, polygons::Object,
                                     graph::Object, weights::Object)

# ---- The catalogue ----

const CATALOGUE = Dict{String,Vector{Record}}()
const CATALOGUE_LOCK = ReentrantLock()

catalogue(part::String) =
    lock(() -> get!(() -> read_catalogue(part), CATALOGUE, part), CATALOGUE_LOCK)

read_catalogue(part::String) = with_analysis() do a
    json = Ref{Cstring}(C_NULL)
    @call frailscan_analysis_catalogue(a.ctx::Object, a.handle::Object, part::Cstring,
                                       json::Ref{Cstring})
    return Vector{Record}(parse_json(unsafe_string(json[])))
end

function entry_of(part::String, name::String)
    rows = catalogue(part)
    place = findfirst(row -> row.name == name, rows)
    return place === nothing ? nothing : rows[place]
end
