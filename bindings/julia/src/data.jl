# Maps and data sets.

floats(values) = Float64[value for value in values]
zero_based(units) = Int32[unit - 1 for unit in units]

# The library takes one length for several arrays, and would read past a shorter one.
function common_length(arrays...)
    n = length(arrays[1])
    all(array -> length(array) == n, arrays) || throw(DimensionMismatch("arrays differ in length"))
    return n
end

"""
    Graph(x, y; neighbors = (), lonlat = false)

The units' centroids, and the pairs of units that are neighbours, such as `[(1, 2), (2, 3)]`.
"""
struct Graph
    handle::Handle
end

function Graph(x::AbstractVector, y::AbstractVector; neighbors = (), lonlat::Bool = false)
    ctx = new_context()
    coordinates = lonlat ? COORDINATES.lonlat : COORDINATES.planar
    graph = create(ctx, free_graph) do out
        ccall((:frailscan_graph_new, libfrailscan), Cint,
              (Ptr{Cvoid}, Int64, Ptr{Float64}, Ptr{Float64}, Cint, Ref{Ptr{Cvoid}}),
              ctx, common_length(x, y), floats(x), floats(y), coordinates, out)
    end
    from = zero_based([pair[1] for pair in neighbors])
    to = zero_based([pair[2] for pair in neighbors])
    check(ctx, ccall((:frailscan_graph_set_edges, libfrailscan), Cint,
                     (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Ptr{Int32}, Ptr{Int32}),
                     ctx, graph, common_length(from, to), from, to))
    return Graph(graph)
end

"""
    Survival(unit, time, event; covariates = (;))

Patients. `event` is 1 or `true` for an event, and 0 or `false` if censored. `covariates` is a named
tuple or a dictionary of numeric vectors.
"""
struct Survival
    handle::Handle
end

function Survival(unit::AbstractVector, time::AbstractVector, event::AbstractVector;
                  covariates = NamedTuple())
    ctx = new_context()
    n = common_length(unit, time, event)
    events = Int32[flag for flag in event]
    patients = create(ctx, free_survival) do out
        ccall((:frailscan_survival_new, libfrailscan), Cint,
              (Ptr{Cvoid}, Int64, Ptr{Int32}, Ptr{Float64}, Ptr{Int32}, Ref{Ptr{Cvoid}}),
              ctx, n, zero_based(unit), floats(time), events, out)
    end
    for (name, column) in pairs(covariates)
        check(ctx, ccall((:frailscan_survival_add_covariate, libfrailscan), Cint,
                         (Ptr{Cvoid}, Ptr{Cvoid}, Cstring, Int64, Ptr{Float64}),
                         ctx, patients, string(name), length(column), floats(column)))
    end
    return Survival(patients)
end

"""
    Areal(outcome; population = nothing, covariates = (;))

A value or a count of cases for each unit. For Bernoulli, `population` is cases plus controls.
"""
struct Areal
    handle::Handle
end

function Areal(outcome::AbstractVector; population = nothing, covariates = NamedTuple())
    ctx = new_context()
    n = population === nothing ? length(outcome) : common_length(outcome, population)
    sizes = population === nothing ? Ptr{Float64}(C_NULL) : floats(population)
    areal = create(ctx, free_areal) do out
        ccall((:frailscan_areal_new, libfrailscan), Cint,
              (Ptr{Cvoid}, Int64, Ptr{Float64}, Ptr{Float64}, Ref{Ptr{Cvoid}}),
              ctx, n, floats(outcome), sizes, out)
    end
    for (name, column) in pairs(covariates)
        check(ctx, ccall((:frailscan_areal_add_covariate, libfrailscan), Cint,
                         (Ptr{Cvoid}, Ptr{Cvoid}, Cstring, Int64, Ptr{Float64}),
                         ctx, areal, string(name), length(column), floats(column)))
    end
    return Areal(areal)
end
