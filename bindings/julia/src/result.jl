# A finished scan: the report's record as Julia's values, and the report in each format.

"""
What `scan` found. It holds plain values alone, so it can be copied and serialized.

- `clusters`: named tuples, best first, with the keys of the JSON document.
- `checks`: what the verdict assumes, each with its `name`, `passed` and `finding`.
- `fit` and `coefficients`: the model's estimates.
- `units`: a table of the map's units, with the cluster and the estimates of each.
- `warnings`, `options`, `data` and the document's other keys.
"""
struct Result
    values::Record
    saved::String
end

Base.propertynames(result::Result) = propertynames(getfield(result, :values))
Base.getproperty(result::Result, name::Symbol) = getfield(result, :values)[name]

Base.:(==)(a::Result, b::Result) = getfield(a, :saved) == getfield(b, :saved)
Base.hash(result::Result, seed::UInt) = hash(getfield(result, :saved), seed)

function Base.show(io::IO, result::Result)
    clusters = get(getfield(result, :values), "clusters", ())
    n = count(cluster -> cluster.significant === true, clusters)
    print(io, "Frailscan.Result($(result.model): $n of $(length(clusters)) clusters significant)")
end

Base.show(io::IO, ::MIME"text/plain", result::Result) =
    print(io, chomp(report(result; format = :table)))

function render(ctx::Handle, handle::Handle, format::Symbol)
    size, text = Ref{Int64}(0), Ref{Ptr{UInt8}}(C_NULL)
    @call frailscan_report_render(ctx::Object, handle::Object, FORMAT[format]::Cint,
                                  size::Ref{Int64}, text::Ref{Ptr{UInt8}})
    return GC.@preserve handle unsafe_string(text[], size[])
end

# ---- Reading the record ----

function Result(ctx::Handle, handle::Handle, ids::Vector{Any})
    saved = render(ctx, handle, :saved_with_outlines)
    id_of = Dict{String,Any}(label(id) => id for id in ids)
    values = restore(parse_json(render(ctx, handle, :exact_json)), "", id_of)
    if haskey(values, "fit")
        values["clusters"] = cluster_rows(values.clusters)
        values["coefficients"] = coefficient_rows(values.fit)
        values["units"] = unit_table(values.fit, values.clusters, ids)
    end
    return Result(values, saved)
end

narrow(list::Vector) = isempty(list) ? list : [item for item in list]

"Gives the document's values the caller's own ids, and the narrowest types."
function restore(@nospecialize(value), key::String, id_of::Dict{String,Any})
    if value isa Record
        return Record(Pair{String,Any}[name => restore(item, name, id_of)
                                       for (name, item) in value])
    elseif value isa Vector
        is_open = endswith(key, "_ci") && !ismissing(value[1]) && ismissing(value[2])
        return is_open ? [value[1], Inf] : narrow(Any[restore(item, key, id_of) for item in value])
    end
    is_id = value isa String && key in ("units", "center", "rests_on", "best_window")
    return is_id ? get(id_of, value, value) : value
end

function cluster_value(cluster::Record, key::String)
    value = get(cluster, key, missing)
    value isa String || return value
    return key == "direction" ? Symbol(value) : key in ("start", "end") ? Date(value) : value
end

# All rows have the same keys, which makes them a table.
function cluster_rows(clusters::Vector)
    names = unique(String[name for cluster in clusters for name in keys(cluster)])
    row(cluster) = named_tuple(names, Any[cluster_value(cluster, name) for name in names])
    return NamedTuple[row(cluster) for cluster in clusters]
end

named_tuple(names, values) = NamedTuple{Tuple(Symbol.(names))}(Tuple(values))
named_tuple(record::Record) = named_tuple(collect(keys(record)), collect(Any, values(record)))

function coefficient_rows(fit::Record)
    estimates = coalesce(get(fit, "coefficients", missing), Record())
    return [(covariate = name, estimate = estimate, sd = fit.coefficient_sds[name])
            for (name, estimate) in estimates]
end

# The fit's values by unit become columns, in the map's order, which the fit then shares.
function unit_table(fit::Record, clusters::Vector, ids::Vector{Any})
    labels = label.(ids)
    rank_of = Dict{String,Int}()
    for (rank, cluster) in enumerate(clusters), id in coalesce(get(cluster, :units, missing), ())
        get!(rank_of, label(id), rank) # in space and time, clusters may share a unit
    end
    ranks = [get(rank_of, id, missing) for id in labels]
    columns = Record(["id" => narrow(ids), "cluster" => ranks])
    for value in catalogue("values")
        by_id = value.by_unit ? get(fit, value.key, missing) : missing
        by_id isa Record || continue
        fit[value.key] = narrow(Any[get(by_id, id, missing) for id in labels])
        columns[replace(value.column, "unit_" => "")] = fit[value.key]
    end
    return named_tuple(columns)
end

# ---- Reports ----

open_saved(ctx::Handle, saved::String) = create(@address frailscan_report_free) do out
    @call frailscan_report_load(ctx::Object, saved::Cstring, out::Ref{Object})
end

"""
    Frailscan.load(path)

The result in a file that `report(result, path; format = :saved)` or `frailscan scan --save` wrote.
Its ids are text.
"""
function load(path::AbstractString)
    ctx, saved = new_context(), read(path, String)
    return with(open_saved(ctx, saved)) do handle
        Result(ctx, handle, saved_ids(parse_json(saved)))
    end
end

# A report that was given no ids calls the units by their numbers, from 0.
saved_ids(record::Record) =
    collect(Any, get(record.extra, "ids", string.(0:(record.map.units - 1))))

const FORMAT_OF_EXTENSION = Dict(".json" => :json, ".csv" => :csv, ".geojson" => :geojson,
                                 ".txt" => :table)

"""
    report(result, path; format, title, suppress)
    report(result; format = :html, title, suppress) -> String

Writes the page with the map, the curves and the methods, or gives its text. `format` is `:html`,
`:json`, `:csv`, `:geojson`, `:table` or `:saved`, and by default follows the extension of `path`.
`suppress = n` withholds counts from 1 to n - 1. If the write fails, an old file is left whole.
"""
function report(result::Result; format = :html, title = nothing,
                suppress::Union{Integer,Nothing} = nothing)
    format = Symbol(format) == :saved ? :saved_with_outlines : Symbol(format)
    haskey(FORMAT, format) || refuse("`format` must be html, json, csv, geojson, table or saved")
    if format == :saved_with_outlines && suppress !== nothing
        refuse("a saved result keeps every count, so it cannot take `suppress`")
    end
    ctx = new_context()
    return with(open_saved(ctx, getfield(result, :saved))) do handle
        title === nothing ||
            @call frailscan_report_set_text(ctx::Object, handle::Object, "title"::Cstring,
                                            title::Cstring)
        suppress === nothing ||
            @call frailscan_report_set_suppression(ctx::Object, handle::Object, suppress::Int64)
        render(ctx, handle, format)
    end
end

function report(result::Result, path::AbstractString;
                format = get(FORMAT_OF_EXTENSION, lowercase(splitext(path)[2]), :html), options...)
    write_whole(path, report(result; format, options...))
    return path
end

# The text goes to a file beside the old one, and takes its place only when all is there.
function write_whole(path::AbstractString, text::String)
    ispath(path) && !isfile(path) && return write_all(path, text) # such as a pipe
    target = isfile(path) ? realpath(path) : abspath(path)
    isfile(target) && close(open(target, "a")) # a file that may not be written is not replaced
    isdir(dirname(target)) || throw(SystemError("opening file $(repr(path))", Libc.ENOENT))
    draft = tempname(dirname(target); cleanup = false)
    try
        touch(draft)
        isfile(target) && chmod(draft, filemode(target) & 0o777)
        write_all(draft, text)
        Base.Filesystem.rename(draft, target)
    finally
        rm(draft; force = true)
    end
end

write_all(path::AbstractString, text::String) = open(path, "w") do io
    systemerror("writing the report", write(io, text) != sizeof(text))
    flush(io)
end
