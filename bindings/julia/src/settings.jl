# Keywords, forwarded to the library by name. Its catalogue says what each takes.

"""
    Frailscan.settings()

The settings that `scan`, `simulate` and `power` take, by name. Each has its `type`, `default`,
`choices`, `help`, and the `tasks` and `models` that take it.
"""
settings() = Record(row.name => deepcopy(row) for row in catalogue("settings") if !row.command_only)

"Gives an analysis its tables and keywords, in the order that the library needs them."
function prepare(a::Analysis, @nospecialize(data), @nospecialize(map), keywords::Record)
    tables, durations = Record(), Record()
    for (name, value) in keywords
        name, value = unalias(name, value)
        if name == "progress" || value === nothing
            continue
        elseif is_table(name, value)
            tables[name] = value
        elseif has_duration(value)
            durations[name] = value
        else
            set(a, name, setting_text(name, value))
        end
    end
    progress = get(keywords, "progress", isinteractive() && stderr isa Base.TTY)
    if progress !== false
        a.progress = progress === true ? Meter(stderr, time(), false) : progress
    end
    add_tables(a, data, map, tables)
    "entry" in a.durations && time_unit(a, "entry")
    for (name, value) in durations
        set(a, name, setting_text(name, in_time_unit(a, name, value)))
    end
end

# Julia reserves `end`, and `Model` has always taken `calibrate`.
unalias(name::String, @nospecialize(value)) =
    name == "stop" ? ("end", value) :
    name == "calibrate" && value isa Bool ? ("no_calibrate", !value) : (name, value)

function is_table(name::String, @nospecialize(value))
    entry = entry_of("settings", name)
    name in ("population", "controls") && return !is_plain(value) || has_rows(value)
    entry !== nothing && entry.type == "units" && return !is_plain(value) || has_rows(value)
    return entry !== nothing && entry.type in ("table", "tables")
end

function add_tables(a::Analysis, @nospecialize(data), @nospecialize(map), tables::Record)
    data, map = get(tables, "data", data), get(tables, "map", map)
    data = data === nothing ? nothing : as_table(data, "data")
    if map === nothing && data !== nothing && geometry_column(data) !== nothing
        map = data
    end
    map === nothing || add_map(a, map)
    # The data need no column for those at risk if another table has them.
    foreach(key -> haskey(tables, key) && declare(a, key), ("population", "controls"))
    data === nothing || add_table(a, "data", data)
    for (key, table) in tables
        if key in ("life_table", "curves")
            add_parts(a, key, table)
        elseif !(key in ("data", "map"))
            add_table(a, key, key == "neighbors" ? neighbor_table(a, table) :
                              key == "windows" ? window_table(table) :
                              key == "sizes" ? size_table(a, table) : table)
        end
    end
end

# ---- Values ----

"The value as text, or as a list of texts. Text is taken as the command's flag takes it."
function setting_text(name::String, @nospecialize(value))
    entry = entry_of("settings", name)
    entry === nothing && return "" # the library refuses the name, with the nearest that it knows
    type = entry.type
    value isa AbstractString && return String(value)
    value isa Bool && type != "list" && return value ? "yes" : "no"
    value isa Symbol && type == "choice" && return replace(String(value), '_' => '-')
    value isa Bare && type == "bytes" && return label(value) * "B"
    value isa AbstractUnitRange && type == "counts" && return label.([first(value), last(value)])
    value isa AbstractArray && type == "column" && refuse("`", name, "` takes the name of a column")
    return items_of(name, value)
end

function items_of(name::String, @nospecialize(value))::Vector{String}
    value isa Keyed && return items_of(name, [key => cell(value, key) for key in names_in(value)])
    value isa Pair &&
        return [string(first(value), "=", item) for item in items_of(name, last(value))]
    value isa Union{AbstractArray,AbstractSet,Tuple,Base.Generator} ||
        return [item_text(name, value)]
    items = String[]
    for item in value # a tuple within a list is such as an ellipse's RATIO:ANGLES
        append!(items, item isa Tuple ? [join(items_of(name, item), ":")] : items_of(name, item))
    end
    return items
end

function item_text(name::String, @nospecialize(value))
    is_plain_value = value isa Union{Bare,Name,Date,Dates.AbstractDateTime}
    is_plain_value || levels_of(value) !== nothing ||
        refuse("`", name, "` cannot take ", repr(value), ", of type ", typeof(value))
    return label(value)
end

has_duration(@nospecialize(value)) =
    value isa Duration || (value isa Union{AbstractVector,Tuple} && any(has_duration, value))

"Periods as numbers in the unit of the data's times, which must be known."
function in_time_unit(a::Analysis, name::String, @nospecialize(value))
    entry = entry_of("settings", name)
    entry === nothing && return value
    startswith(coalesce(entry.form, ""), r"TIME|T1,") ||
        refuse("`", name, "` is not a length of follow-up, so it cannot be ", value)
    days = DAYS_IN[time_unit(a, name)]
    scale(period) = period isa Duration ? in_days(period) / days : period
    return value isa Duration ? scale(value) : Any[scale(item) for item in value]
end

"The unit of the data's times, which `name` needs since it is given as a period."
function time_unit(a::Analysis, name::String)
    unit = given(a, "end") !== nothing ? "days" : given(a, "time_unit")
    unit === nothing && !("time" in a.durations) &&
        refuse("`$name` is given as a period, but the times are bare numbers. Give both in one way")
    return something(unit, "days")
end
