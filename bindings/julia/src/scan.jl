# Options and the scan.

"""
    scan(graph, model; options...)

Finds the clusters and tests them. The options are `replicates`, `seed`, `early_stop`, `level`,
`direction`, `max_clusters`, `secondary`, `max_fraction`, `max_units`, `max_radius`, `min_events`,
`shape`, `ellipse_penalty`, `threads` and `memory_limit`, with the library's defaults.

Returns a named tuple of `clusters`, `fit` and `coefficients`.
"""
function scan(graph::Graph, model::Model; options...)
    ctx = new_context()
    settings = create(ctx, free_options) do out
        ccall((:frailscan_options_new, libfrailscan), Cint, (Ptr{Cvoid}, Ref{Ptr{Cvoid}}), ctx, out)
    end
    for (name, value) in pairs(options)
        check(ctx, set_option(ctx, settings, Val(name), value))
    end
    result = create(ctx, free_result) do out
        ccall((:frailscan_scan, libfrailscan), Cint,
              (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}),
              ctx, graph.handle, model.handle, settings, out)
    end
    return read_result(ctx, result)
end

function set_option(ctx, options, ::Val{name}, value) where {name}
    throw(ArgumentError("there is no option $(name)"))
end

set_option(ctx, options, ::Val{:threads}, value) =
    ccall((:frailscan_context_set_threads, libfrailscan), Cint, (Ptr{Cvoid}, Int32), ctx, value)

set_option(ctx, options, ::Val{:memory_limit}, value) =
    ccall((:frailscan_context_set_memory_limit, libfrailscan), Cint, (Ptr{Cvoid}, Int64), ctx, value)

set_option(ctx, options, ::Val{:replicates}, value) =
    ccall((:frailscan_options_set_replicates, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Int64), ctx, options, value)

set_option(ctx, options, ::Val{:seed}, value) =
    ccall((:frailscan_options_set_seed, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, UInt64), ctx, options, value)

set_option(ctx, options, ::Val{:early_stop}, value) =
    ccall((:frailscan_options_set_early_stop, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Int64), ctx, options, value)

set_option(ctx, options, ::Val{:level}, value) =
    ccall((:frailscan_options_set_level, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Float64), ctx, options, value)

set_option(ctx, options, ::Val{:direction}, value) =
    ccall((:frailscan_options_set_direction, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Cint), ctx, options, code(DIRECTION, value))

set_option(ctx, options, ::Val{:max_clusters}, value) =
    ccall((:frailscan_options_set_max_clusters, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Int64), ctx, options, value)

set_option(ctx, options, ::Val{:secondary}, value) =
    ccall((:frailscan_options_set_secondary, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Cint), ctx, options, code(SECONDARY, value))

set_option(ctx, options, ::Val{:max_fraction}, value) =
    ccall((:frailscan_options_set_max_fraction, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Float64), ctx, options, value)

set_option(ctx, options, ::Val{:max_units}, value) =
    ccall((:frailscan_options_set_max_units, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Int64), ctx, options, value)

set_option(ctx, options, ::Val{:max_radius}, value) =
    ccall((:frailscan_options_set_max_radius, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Float64), ctx, options, value)

set_option(ctx, options, ::Val{:min_events}, value) =
    ccall((:frailscan_options_set_min_events, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Int64), ctx, options, value)

set_option(ctx, options, ::Val{:shape}, value) =
    ccall((:frailscan_options_set_shape, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Cint), ctx, options, code(SHAPE, value))

set_option(ctx, options, ::Val{:ellipse_penalty}, value) =
    ccall((:frailscan_options_set_ellipse_penalty, libfrailscan), Cint,
          (Ptr{Cvoid}, Ptr{Cvoid}, Float64), ctx, options, value)
