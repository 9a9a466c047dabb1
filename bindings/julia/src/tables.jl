# Anything with named columns, and how it is handed to an analysis.

"`column(i)` fetches a column, so that those which no setting asks for are never touched."
struct Table
    names::Vector{String}
    column::Function
end

Table(columns::Pair...) = Table(String[first.(columns)...], i -> last(columns[i]))

const Keyed = Union{NamedTuple,AbstractDict}

names_in(@nospecialize(row)) = collect(Any, row isa AbstractDict ? keys(row) : propertynames(row))
names_in(row::Dict) = sort!(collect(Any, keys(row)); by = string)

cell(row, name) = getproperty(row, name)
cell(row::AbstractDict, name) = get(row, name, missing)

is_plain(value) = is_gap(value) || value isa Union{Number,Name,Dates.AbstractTime,Tuple,Pair,
                                                   AbstractArray,AbstractSet,CartesianIndex}
has_rows(list) = list isa AbstractVector && !isempty(list) && !is_plain(first(list))

as_table(table::Table, key::String) = table
as_table(rows::Base.Generator, key::String) = as_table(collect(rows), key)

function as_table(@nospecialize(source), key::String)
    if has_rows(source)
        rows = first(source) isa AbstractDict ? source : [first(source)] # their keys may differ
        names = unique(name for row in rows for name in names_in(row))
        return Table(string.(names), i -> column_of_rows(source, names[i]))
    end
    source isa AbstractString &&
        refuse("`", key, "` must be a table, not text: read the file first")
    source isa AbstractVector && isempty(source) && refuse("`", key, "` has no rows")
    is_plain(source) &&
        refuse("`", key, "` must be a table with named columns, not a ", typeof(source))
    names = names_in(source)
    return Table(string.(names), i -> cell(source, names[i]))
end

column_of_rows(rows, name) = [cell(row, name) for row in rows]

"The columns that the settings ask for, in order, each with its roles."
function choose(a::Analysis, key::String, names::Vector{String})
    n, columns, roles = Ref{Int64}(0), Ref{Ptr{Int32}}(C_NULL), Ref{Ptr{Cstring}}(C_NULL)
    @call frailscan_analysis_choose(a.ctx::Object, a.handle::Object, key::Cstring,
                                    length(names)::Int64, names::Ptr{Cstring}, n::Ref{Int64},
                                    columns::Ref{Ptr{Int32}}, roles::Ref{Ptr{Cstring}})
    chosen = [String[] for _ in names]
    GC.@preserve a for i in 1:n[]
        push!(chosen[unsafe_load(columns[], i) + 1], unsafe_string(unsafe_load(roles[], i)))
    end
    return chosen
end

function declare(a::Analysis, key::String)
    describe(a, key, C_NULL, "first_row", "1")
    describe(a, key, C_NULL, "typed", "yes")
end

function add_table(a::Analysis, key::String, @nospecialize(source))
    table = as_table(source, key)
    declare(a, key)
    factors, has_new_factors = String[], false
    for (i, roles) in enumerate(choose(a, key, table.names))
        isempty(roles) && continue
        name, values = table.names[i], table.column(i)
        column = encode(values, key, name, "map_id" in roles ? "map_id" : roles[1])
        add_column(a, key, name, column)
        "map_id" in roles && (a.ids = unique(values))
        key == "data" && column.fact == ("duration" => "days") && union!(a.durations, roles)
        # Categories stay categories even if their levels are numbers.
        is_new_factor = "covariates" in roles && column.fact == ("ordered" => "yes")
        has_new_factors |= is_new_factor
        (is_new_factor || "factors" in roles) && push!(factors, name)
    end
    has_new_factors && set(a, "factors", factors)
    return nothing
end

# ---- Tables that come in several parts, or in a shorter form ----

is_column(values) = values isa AbstractVector && !(has_rows(values) && first(values) isa Keyed)

"The named tables in a collection of them, or `nothing` if `source` is itself one table."
function parts_of(@nospecialize(source))
    if source isa Keyed && !any(is_column, values(source))
        return [string(name) => cell(source, name) for name in names_in(source)]
    elseif is_list(source) && is_whole_table(first(source))
        return [string(i) => part for (i, part) in enumerate(source)]
    end
    return nothing
end

is_whole_table(@nospecialize(source)) =
    has_rows(source) ||
        (!is_plain(source) && all(n -> is_column(cell(source, n)), names_in(source)))

function add_parts(a::Analysis, key::String, @nospecialize(source))
    parts = parts_of(source)
    parts === nothing && return add_table(a, key, source)
    for (name, part) in parts
        add_table(a, "$key:$name", part)
        # The name of a life table may tell its sex or its period.
        key == "life_table" && source isa Keyed &&
            describe(a, "$key:$name", C_NULL, "sheet_name", name)
    end
end

has_key(source, name::String) = any(key -> lowercase(string(key)) == name, keys(source))

"A table with a row for each member of each list."
function long_table(lists, key_name::String, member_name::String)
    members(list) = list isa Union{AbstractArray,Tuple,AbstractSet} ? list : (list,)
    return Table(key_name => Any[key for (key, list) in lists for _ in members(list)],
                 member_name => Any[member for (_, list) in lists for member in members(list)])
end

function window_table(@nospecialize(windows))
    if windows isa Keyed && !has_key(windows, "window")
        lists = [name => cell(windows, name) for name in names_in(windows)]
        return long_table(lists, "window", "unit")
    end
    is_list = windows isa AbstractVector && !has_rows(windows)
    return is_list ? long_table(collect(enumerate(windows)), "window", "unit") : windows
end

function size_table(a::Analysis, @nospecialize(sizes))
    sizes isa AbstractDict && !any(is_column, values(sizes)) &&
        return long_table(sizes, "unit", "size")
    sizes isa AbstractVector && !has_rows(sizes) || return sizes
    return Table("unit" => ids_of(a, length(sizes)), "size" => sizes)
end

"The map's ids. One that has none is numbered from 1."
ids_of(a::Analysis, n::Integer) = isempty(a.ids) ? collect(Any, 1:n) : a.ids
