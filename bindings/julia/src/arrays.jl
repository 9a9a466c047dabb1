# The interface of bare arrays, in which units are numbered from 1. It fills an analysis too.

floats(values) = Float64[value for value in values]

# The library takes one length for several arrays, and would read past a shorter one.
function common_length(arrays...)
    n = length(arrays[1])
    all(array -> length(array) == n, arrays) || throw(DimensionMismatch("arrays differ in length"))
    return n
end

"""
    Graph(x, y; neighbors = (), lonlat, settings...)

The units' centroids, and their neighbours: pairs such as `[(1, 2), (2, 3)]`, a list for each unit,
or a matrix. Without `lonlat`, the coordinates are planar, with a warning if they look like degrees.
It takes the settings of a map too, such as `nearest` and `link_islands`.
"""
struct Graph
    handle::Handle
end

function Graph(x::AbstractVector, y::AbstractVector; neighbors = (),
               lonlat::Union{Bool,Nothing} = nothing, settings...)
    a = Analysis()
    map = Table("unit" => 1:common_length(x, y), "x" => floats(x), "y" => floats(y))
    keywords = Record(settings)
    lonlat === nothing || (keywords["coordinates"] = lonlat ? "lonlat" : "planar")
    keywords["neighbors"] = isempty(neighbors) ? nothing : neighbors
    prepare(a, nothing, map, keywords)
    return Graph(Handle(run_job(a, @address frailscan_analysis_graph), a.handle))
end

function add_map(a::Analysis, graph::Graph, weights = C_NULL)
    set_map(a; graph = graph.handle, weights)
    n = @ccall libfrailscan.frailscan_graph_unit_count(graph.handle::Object)::Int64
    add_table(a, "map", Table("unit" => 1:n))
end

"""
    Survival(unit, time, event; covariates = (;))

Patients. `event` is 1 or `true` for an event, and 0 or `false` if censored. `covariates` is a named
tuple or a dictionary of numeric vectors.
"""
struct Survival
    handle::Handle # the library's data set, whose making checked the arrays
    columns::Record
    covariates::Record
end

function Survival(unit::AbstractVector, time::AbstractVector, event::AbstractVector;
                  covariates = NamedTuple())
    ctx, n = new_context(), common_length(unit, time, event)
    units, times, events = Int32[k for k in unit], floats(time), Int32[flag for flag in event]
    handle = create(@address frailscan_survival_free) do out
        @call frailscan_survival_new(ctx::Object, n::Int64, (units .- Int32(1))::Ptr{Int32},
                                     times::Ptr{Float64}, events::Ptr{Int32}, out::Ref{Object})
    end
    covariates = Record(name => floats(column) for (name, column) in pairs(covariates))
    for (name, column) in covariates
        @call frailscan_survival_add_covariate(ctx::Object, handle::Object, name::Cstring,
                                               length(column)::Int64, column::Ptr{Float64})
    end
    return Survival(handle, Record(["unit" => units, "time" => times, "event" => events]),
                    covariates)
end

"""
    Areal(outcome; population = nothing, covariates = (;))

A value or a count of cases for each unit. For Bernoulli, `population` is cases plus controls.
"""
struct Areal
    handle::Handle # as for Survival
    columns::Record
    covariates::Record
end

function Areal(outcome::AbstractVector; population = nothing, covariates = NamedTuple())
    ctx, n = new_context(), common_length(outcome, something(population, outcome))
    outcomes, sizes = floats(outcome), population === nothing ? C_NULL : floats(population)
    handle = create(@address frailscan_areal_free) do out
        @call frailscan_areal_new(ctx::Object, n::Int64, outcomes::Ptr{Float64},
                                  sizes::Ptr{Float64}, out::Ref{Object})
    end
    covariates = Record(name => floats(column) for (name, column) in pairs(covariates))
    for (name, column) in covariates
        @call frailscan_areal_add_covariate(ctx::Object, handle::Object, name::Cstring,
                                            length(column)::Int64, column::Ptr{Float64})
    end
    columns = Record(["unit" => 1:n, "value" => outcomes, "cases" => outcomes])
    population === nothing || (columns["population"] = sizes)
    return Areal(handle, columns, covariates)
end

"""
    Model(name, data; settings...)

A model, such as `:frailty`, `:cox` or `:poisson`, with its `Survival` or `Areal` data and any of
its settings. `:generalized` takes `a`, `b` and `c`. The SAR models need `graph`, whose neighbours
they weigh, or else each unit's `nearest`.
"""
struct Model
    name::String
    columns::Record
    covariates::Record
    keywords::Record
    graph::Union{Graph,Nothing}
end

function Model(name::Symbol, data::Union{Survival,Areal}; graph::Union{Graph,Nothing} = nothing,
               a = 1, b = 1, c = 1, settings...)
    entry = entry_of("models", replace(String(name), '_' => '-'))
    if entry === nothing || ("survival" in entry.traits) != (data isa Survival)
        refuse("there is no model ", repr(name), " for ", nameof(typeof(data)), " data")
    end
    "weights" in entry.traits && graph === nothing && throw(UndefKeywordError(:graph))
    needs_population = entry.name in entry_of("settings", "population").models
    if needs_population != haskey(data.columns, "population")
        verb = needs_population ? "needs a" : "takes no"
        throw(FrailscanError(:bad_argument, "the $(entry.name) model $verb population", nothing))
    end
    keywords = checked(settings)
    if "constants" in entry.traits || (a, b, c) != (1, 1, 1)
        haskey(keywords, "generalized") || (keywords["generalized"] = (a, b, c))
    end
    return Model(entry.name, data.columns, data.covariates, keywords, graph)
end

# Here an unknown name or choice is an ArgumentError, and the threshold may be infinite.
function checked(settings)
    keywords = Record()
    for (given_name, given_value) in settings
        name, value = unalias(String(given_name), given_value)
        entry = entry_of("settings", name)
        is_choice = entry !== nothing && entry.type == "choice" && value !== nothing
        if is_choice || (entry === nothing && name != "progress")
            try
                with_analysis(a -> set(a, name, setting_text(name, value)))
            catch failure
                failure isa FrailscanError ? refuse(failure.message) : rethrow()
            end
        end
        keywords[name] = name == "threshold" && isequal(value, Inf) ? 1e300 : value
    end
    return keywords
end

"""
    scan(graph::Graph, model::Model; settings...)

Returns a named tuple of `clusters`, `fit` and `coefficients`, in which a number that does not apply
is `NaN`; and of `checks` and `details`, which is the `Frailscan.Result` that tables would give.
"""
function scan(graph::Graph, model::Model; settings...)
    keywords = Record(["model" => model.name; collect(model.keywords); collect(checked(settings))])
    haskey(keywords, "suppress") &&
        refuse("these arrays hold every count: give `suppress` to `report`")
    return with_analysis() do a
        add_map(a, graph, weights_from_another!(keywords, a, model.graph, graph))
        describe(a, "data", C_NULL, "strict", "yes")
        prepare(a, table_of!(keywords, model), nothing, keywords)
        with_numbered_units(run_scan(a))
    end
end

report(result::NamedTuple, path...; options...) = report(result.details, path...; options...)

# The model's table, whose columns the keywords are made to name. A covariate may have any name.
function table_of!(keywords::Record, model::Model)
    columns = Record(model.covariates)
    isempty(columns) || (keywords["covariates"] = collect(keys(columns)))
    for (role, column) in model.columns
        model.name in entry_of("settings", role).models || continue
        name = role
        while haskey(columns, name)
            name *= "_"
        end
        keywords[role], columns[name] = name, column
    end
    return columns
end

# A SAR model may weigh the neighbours of another graph than the one that is scanned.
function weights_from_another!(keywords::Record, a::Analysis, weighed, scanned::Graph)
    (weighed === nothing || weighed === scanned) && return C_NULL
    nearest, keywords["nearest"] = get(keywords, "nearest", nothing), nothing
    return create(@address frailscan_weights_free) do out
        if nearest === nothing
            @call frailscan_weights_new_contiguity(a.ctx::Object, weighed.handle::Object,
                                                   out::Ref{Object})
        else
            @call frailscan_weights_new_nearest(a.ctx::Object, weighed.handle::Object,
                                                nearest::Int32, out::Ref{Object})
        end
    end
end

# ---- The result. Its fields are fixed: any new value is in `details`. ----

number(record::Record, key::String) = Float64(coalesce(get(record, key, NaN), NaN))
numbers(record::Record, key::String) =
    Float64[coalesce(value, NaN) for value in get(record, key, ())]

function interval(record::Record, key::String)
    lower, upper = haskey(record, key) ? numbers(record, key) : (NaN, NaN)
    return lower, isnan(upper) && !isnan(lower) ? Inf : upper
end

# The record has a reason in place of a ratio that is 0 or infinite.
function ratio(cluster::Record, key::String)
    reason = get(cluster, key * "_missing", "")
    startswith(reason, "it has no") && return 0.0
    return startswith(reason, "there ") ? Inf : number(cluster, key)
end

function numbered_cluster(cluster::Record)
    of(key) = number(cluster, key)
    hazard_ratio_lower, hazard_ratio_upper = interval(cluster, "hazard_ratio_ci")
    effect_lower, effect_upper = interval(cluster, "effect_ci")
    medians = get(cluster, "median_survival", Record())
    return (; p_calibrated = of("p_calibrated"), p_value = of("p_value"), p_gumbel = of("p_gumbel"),
            significant = of("significant") == 1, statistic = of("statistic"),
            center = get(cluster, "center", missing) + 1, radius = of("radius"),
            axis_ratio = of("axis_ratio"), angle = of("angle"), individuals = of("individuals"),
            events = of("events"), expected = of("expected"),
            hazard_ratio = ratio(cluster, "hazard_ratio"), hazard_ratio_lower, hazard_ratio_upper,
            relative_risk = ratio(cluster, "relative_risk"),
            calibration_statistic = of("calibration_statistic"),
            median_survival_inside = number(medians, "inside"),
            median_survival_outside = number(medians, "outside"), listed_window = of("window"),
            effect = of("effect"), effect_lower, effect_upper,
            direction = Symbol(cluster.direction), units = Int.(cluster.units) .+ 1)
end

function numbered_fit(record::Record)
    fit = Record()
    for key in ("rho", "rho_sd", "rho_null", "variance", "variance_sd", "log_bayes_factor",
                "delta_bic", "kept_window", "window_effect", "window_effect_sd", "moran")
        fit[key] = number(record.fit, key)
    end
    fit["kept_window"] = fit.kept_window == 1
    foreach(key -> fit[key] = numbers(record, key), ("maxima", "calibration_maxima"))
    fit["frailty"] = numbers(record.fit, "frailties")
    fit["frailty_sd"] = numbers(record.fit, "frailty_sds")
    for key in ("baseline_times", "baseline_hazard", "observed", "expected", "filtered",
                "exceedance")
        fit[key] = numbers(record.fit, key)
    end
    return named_tuple(fit)
end

# The saved record has every digit, and units by number.
function with_numbered_units(result::Result)
    record = parse_json(getfield(result, :saved))
    coefficients = [(covariate = name, estimate = number(record.fit.coefficients, name),
                     sd = number(record.fit.coefficient_sds, name))
                    for name in keys(record.fit.coefficients)]
    return (clusters = [numbered_cluster(cluster) for cluster in record.clusters],
            fit = numbered_fit(record), coefficients, checks = result.checks, details = result)
end
