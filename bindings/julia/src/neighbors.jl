# Neighbours in their several forms, as the table of pairs that the library takes.

is_pair(item) = item isa Union{Pair,Tuple{Any,Any},CartesianIndex{2}}

pair_table(pairs) =
    Table("from" => Any[pair[1] for pair in pairs], "to" => Any[pair[2] for pair in pairs])

function neighbor_table(a::Analysis, @nospecialize(neighbors))
    neighbors isa AbstractMatrix && return matrix_table(a, neighbors)
    if neighbors isa AbstractDict
        is_table = has_key(neighbors, "from") && has_key(neighbors, "to")
        return is_table ? neighbors : long_table(neighbors, "from", "to")
    end
    is_listed = neighbors isa Union{AbstractVector,AbstractSet,Tuple,Base.Generator,Iterators.Zip,
                                    Iterators.Flatten,Iterators.Filter}
    is_listed || return neighbors
    items = collect(Any, neighbors)
    has_rows(items) && return items
    all(item -> item isa Pair, items) && return long_table(items, "from", "to")
    all(is_pair, items) && return pair_table(items)
    if all(item -> item isa Tuple{Union{Integer,Name},Any,AbstractFloat}, items)
        return [NamedTuple{(:from, :to, :weight)}(item) for item in items]
    end
    all(item -> item isa Union{AbstractVector,AbstractSet,Tuple}, items) ||
        refuse("`neighbors` must hold pairs of units, or a list for each unit")
    return are_lists(a, items) ? list_table(a, items) : pair_table(items)
end

"""
Whether vectors are each unit's list, rather than pairs. If there is one for each unit and all have
two members, they are lists if each link is listed at both its ends.
"""
function are_lists(a::Analysis, items::Vector{Any})
    n = length(ids_of(a, length(items)))
    if any(item -> length(item) != 2, items)
        length(items) == n && return true
        refuse("`neighbors` has ", length(items), " lists, and the map has ", n,
               " units. Give a list for each unit, or pairs such as (1, 2)")
    end
    length(items) == n || return false
    table = list_table(a, items, false)
    links = Set(zip(label.(table.column(1)), label.(table.column(2))))
    any(link -> link[1] == link[2], links) && return false
    all(link -> reverse(link) in links, links) && return true
    warn(a, "`neighbors` is read as pairs, but could be each unit's list of two. Give pairs as " *
            "tuples, or lists as a Dict from each unit to its neighbours")
    return false
end

# Whole numbers are positions if the caller says so, or if no id could be meant by them.
function list_table(a::Analysis, lists::Vector{Any}, is_final::Bool = true)
    ids = ids_of(a, length(lists))
    by = given(a, "neighbors_by")
    by == "position" && return position_table(lists, is_final)
    are_whole = all(list -> all(member -> member isa Integer, list), lists)
    if by === nothing && are_whole && all(id -> tryparse(Float64, label(id)) === nothing, ids)
        set(a, "neighbors_by", "position")
        return position_table(lists, is_final)
    end
    return long_table(collect(zip(ids, lists)), "from", "to")
end

function position_table(lists::Vector{Any}, is_final::Bool)
    is_final && any(list -> 0 in list, lists) && refuse("`neighbors` must number the units from 1")
    return long_table(collect(enumerate(lists)), "from", "to")
end

function matrix_table(a::Analysis, matrix::AbstractMatrix)
    ids = ids_of(a, size(matrix, 1))
    n = length(ids)
    size(matrix) == (n, n) ||
        refuse("a matrix of `neighbors` must be ", n, " by ", n,
               ", with a row for each unit of the map")
    links = findall(!iszero, matrix)
    set(a, "neighbors_by", "position")
    return Table("from" => [link[1] for link in links], "to" => [link[2] for link in links],
                 "weight" => matrix[links])
end
