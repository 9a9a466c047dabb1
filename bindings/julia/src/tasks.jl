# What can be asked of an analysis: a scan, a look at its inputs, a simulation or a power study.

"""
    scan(data, map; settings...) -> Frailscan.Result

Finds clusters and tests them.

```julia
result = scan(patients, districts; unit = :district, event = :cens, covariates = [:age, :sex])
result.clusters[1].units, result.clusters[1].p_calibrated
```

`data` is any table with named columns. `map` is a table of ids with coordinates or a column
`geometry`, or GeoJSON; it may be left out if the data have coordinates. The settings are the
command's flags, with `_` for `-` and `stop` for `end`; `Frailscan.settings()` lists them.
`progress` is `true`, `false`, or a function of the stage, the steps done and their total.
"""
scan(data, map = nothing; settings...) = analyse(run_scan, data, map, Record(settings))

function analyse(task::Function, @nospecialize(data), @nospecialize(map), keywords::Record)
    return with_analysis() do a
        prepare(a, data, map, keywords)
        task(a)
    end
end

function run_scan(a::Analysis)
    made = run_job(a, @address frailscan_analysis_run)
    return with(own(made, @address frailscan_report_free)) do handle
        Result(a.ctx, handle, ids_of(a, record_of(a).map.units))
    end
end

"What the last job settled on."
function record_of(a::Analysis)
    json = Ref{Cstring}(C_NULL)
    @call frailscan_analysis_record(a.ctx::Object, a.handle::Object, json::Ref{Cstring})
    return parse_json(GC.@preserve a unsafe_string(json[]))
end

# ---- The inputs, as they were understood ----

"""
    Frailscan.units(map; settings...)

A table of the map's units as a scan would take them: `id`, the centroid's `x` and `y`, and the ids
of the `neighbors`.
"""
units(map; settings...) = analyse(list_units, nothing, map, Record(settings))

function list_units(a::Analysis)
    graph = run_job(a, @address frailscan_analysis_graph)
    n, x, y = Ref{Int64}(0), Ref{Ptr{Float64}}(C_NULL), Ref{Ptr{Float64}}(C_NULL)
    @call frailscan_graph_centroids(a.ctx::Object, graph::Object, n::Ref{Int64},
                                    x::Ref{Ptr{Float64}}, y::Ref{Ptr{Float64}})
    ids = narrow(ids_of(a, n[]))
    neighbors = map(0:(n[] - 1)) do unit
        count, others = Ref{Int64}(0), Ref{Ptr{Int32}}(C_NULL)
        @call frailscan_graph_neighbors(a.ctx::Object, graph::Object, unit::Int32,
                                        count::Ref{Int64}, others::Ref{Ptr{Int32}})
        ids[copy_from(others[], count[]) .+ 1]
    end
    return (id = ids, x = copy_from(x[], n[]), y = copy_from(y[], n[]), neighbors = neighbors)
end

"""
    Frailscan.intake(data, map; settings...)

The data as the model would take them: times from dates, indicators from categories, and without
the rows that are left out. It has a row for each patient, or for each unit of areal data.
"""
intake(data, map; settings...) = analyse(read_intake, data, map, Record(settings))

function read_intake(a::Analysis)
    out, n = Ref{Object}(C_NULL), Ref{Int64}(0)
    try
        @call frailscan_analysis_read(a.ctx::Object, a.handle::Object, out::Ref{Object},
                                      C_NULL::Ptr{Object})
    finally
        show_warnings(a)
    end
    taken, columns = out[], Record()
    @call frailscan_intake_rows(a.ctx::Object, taken::Object, C_NULL::Ptr{Int64},
                                C_NULL::Ptr{Int64}, n::Ref{Int64}, C_NULL::Ptr{Ptr{Int32}})
    for i in 0:((@ccall libfrailscan.frailscan_intake_column_count(taken::Object)::Int64) - 1)
        name, numbers = Ref{Cstring}(C_NULL), Ref{Ptr{Float64}}(C_NULL)
        @call frailscan_intake_column(a.ctx::Object, taken::Object, i::Int64, C_NULL::Ptr{Cstring},
                                      name::Ref{Cstring}, numbers::Ref{Ptr{Float64}})
        columns[unsafe_string(name[])] = copy_from(numbers[], n[])
    end
    return columns
end

# ---- Simulation ----

"""
    simulate(map; settings...)

One simulated data set, as a named tuple of columns that `scan` takes as it is.

```julia
patients = simulate(districts; size = 30, cluster = ["Wake", "Durham"], effect = 1)
```

`table = :life_table` or `:curves` gives the table that goes with those data, if the design has one.
"""
function simulate(map; table = :data, settings...)
    return analyse(nothing, map, Record(settings)) do a
        run_job(a, @address frailscan_analysis_simulate)
        columns = Record()
        while add_simulated!(columns, a, string(table)) end
        isempty(columns) ? refuse("this design has no ", table) : named_tuple(columns)
    end
end

function add_simulated!(columns::Record, a::Analysis, table::String)
    name, n, numbers = Ref{Cstring}(C_NULL), Ref{Int64}(0), Ref{Ptr{Float64}}(C_NULL)
    codes, n_labels, labels = Ref{Ptr{Int32}}(C_NULL), Ref{Int64}(0), Ref{Ptr{Cstring}}(C_NULL)
    @call frailscan_analysis_simulated(a.ctx::Object, a.handle::Object, table::Cstring,
                                       length(columns)::Int64, name::Ref{Cstring}, n::Ref{Int64},
                                       numbers::Ref{Ptr{Float64}}, codes::Ref{Ptr{Int32}},
                                       n_labels::Ref{Int64}, labels::Ref{Ptr{Cstring}})
    name[] == C_NULL && return false
    key = unsafe_string(name[])
    haskey(columns, key) && refuse("the simulated data would have two columns named ", key)
    if codes[] == C_NULL
        drawn = copy_from(numbers[], n[])
        columns[key] = all(isinteger, drawn) && all(abs.(drawn) .< 2^53) ? Int.(drawn) : drawn
    else
        texts = unsafe_string.(copy_from(labels[], n_labels[]))
        levels = key == "unit" ? narrow(ids_of(a, n_labels[])) :
                 key == "start" ? Date.(texts) : texts
        columns[key] = levels[copy_from(codes[], n[]) .+ 1]
    end
    return true
end

"""
    power(map; settings...)

Draws `data_sets` data sets as `simulate` does, and scans each. The result has the `rejection_rate`
with its interval, the mean `true_positive`, `false_positive` and `predictive_value` of the
rejections, and the table `outcomes`, with a row for each data set. If the model has a calibrated
test these are by that test, and `published` has the same by the published one.
"""
power(map; settings...) = analyse(run_study, nothing, map, Record(settings))

function run_study(a::Analysis)
    made = run_job(a, @address frailscan_analysis_power)
    return with(own(made, @address frailscan_study_free)) do study
        record, outcomes = record_of(a), outcome_table(a, study)
        level = record.options.level
        summary = summarise(a, study, TEST.default, level)
        if any(!ismissing, outcomes.p_calibrated)
            summary["published"] = summarise(a, study, TEST.published, level)
        end
        summary["outcomes"] = outcomes
        for key in ("options", "warnings")
            summary[key] = restore(record[key], key, Dict{String,Any}())
        end
        summary
    end
end

or_missing(number::Float64) = isnan(number) ? missing : number

function summarise(a::Analysis, study::Handle, test::Int, level::Real)
    summary, value = Record(), Ref{Float64}(NaN)
    for (name, which) in pairs(STUDY_VALUE)
        @call frailscan_study_summary(a.ctx::Object, study::Object, test::Cint, level::Float64,
                                      which::Cint, value::Ref{Float64})
        if name in (:rejection_lower, :rejection_upper)
            summary["rejection_rate_ci"] = [get(summary, "rejection_rate_ci", Float64[]); value[]]
        else
            summary[String(name)] = name in (:data_sets, :failures) ? Int(value[]) :
                                    or_missing(value[])
        end
    end
    return summary
end

function outcome_table(a::Analysis, study::Handle)
    n_rows, n_columns, cells = Ref{Int64}(0), Ref{Int64}(0), Ref{Ptr{Float64}}(C_NULL)
    @call frailscan_study_table(a.ctx::Object, study::Object, n_rows::Ref{Int64},
                                n_columns::Ref{Int64}, cells::Ref{Ptr{Float64}})
    table = reshape(copy_from(cells[], n_rows[] * n_columns[]), n_columns[], n_rows[])
    return map(which -> or_missing.(table[which + 1, :]), OUTCOME)
end
