# Maps: a table of points, a table with a column of geometry, GeoJSON, or bare polygons.

const GEOMETRY_NAMES = ("geometry", "geom", "polygon", "polygons")

geometry_column(table::Table) = findfirst(name -> lowercase(name) in GEOMETRY_NAMES, table.names)

member(object::NamedTuple, name::String) = get(object, Symbol(name), missing)
member(object::AbstractDict, name::String) = get(object, name, get(object, Symbol(name), missing))
member(object, name::String) = missing

function add_map(a::Analysis, @nospecialize(map))
    if map isa AbstractString
        endswith(lowercase(map), "json") ||
            refuse("`map` must be a table or GeoJSON, not \"", map, "\"")
        return add_map(a, parse_json(read(map, String)))
    end
    features = member(map, "features")
    is_gap(features) || return add_features(a, features, member(map, "crs"))
    if map isa AbstractVector && !isempty(map)
        isequal(member(first(map), "type"), "Feature") && return add_features(a, map, missing)
        is_bare = !has_rows(map) || !is_gap(member(first(map), "coordinates"))
        is_bare && return add_shapes(a, Table(), map)
    end
    table = as_table(map, "map")
    place = geometry_column(table)
    place === nothing && return add_table(a, "map", table)
    others = [i for i in eachindex(table.names) if i != place]
    return add_shapes(a, Table(table.names[others], i -> table.column(others[i])),
                      table.column(place))
end

# GeoJSON is in degrees unless it names another system, or its numbers cannot be.
function add_features(a::Analysis, features::AbstractVector, crs)
    properties = [member(feature, "properties") for feature in features]
    rows = [is_gap(row) ? Record() : row for row in properties]
    table = as_table(rows, "map")
    if isempty(table.names) && !is_gap(member(first(features), "id"))
        table = Table("id" => [member(feature, "id") for feature in features])
    end
    name = member(member(crs, "properties"), "name")
    in_degrees = is_gap(name) || occursin(r"(CRS84|:4326|:4258|:4269)$", name)
    add_shapes(a, table, [member(feature, "geometry") for feature in features], in_degrees)
    is_gap(name) || isempty(table.names) || describe(a, "map", C_NULL, "crs", String(name))
end

function add_shapes(a::Analysis, table::Table, geometries::AbstractVector, may_be_degrees = false)
    shapes = Any[coordinates_of(geometry, row) for (row, geometry) in enumerate(geometries)]
    are_points = all(is_point, shapes)
    rings = are_points ? Ring[] : rings_of(shapes)
    x = are_points ? Float64[point[1] for point in shapes] : [x for ring in rings for x in ring.x]
    y = are_points ? Float64[point[2] for point in shapes] : [y for ring in rings for y in ring.y]
    if may_be_degrees && given(a, "coordinates") === nothing
        set(a, "coordinates", all(abs.(x) .<= 360) && all(abs.(y) .<= 90) ? "lonlat" : "planar")
    end
    if isempty(table.names)
        table = Table("id" => 1:length(shapes))
    end
    if are_points
        n = length(table.names)
        set(a, "x", "geometry.x")
        set(a, "y", "geometry.y")
        column = i -> i <= n ? table.column(i) : (x, y)[i - n]
        return add_table(a, "map", Table([table.names; "geometry.x"; "geometry.y"], column))
    end
    add_polygons(a, length(shapes), rings)
    return add_table(a, "map", table)
end

function coordinates_of(@nospecialize(geometry), row::Int)
    geometry isa Union{AbstractArray,Tuple} && return geometry
    type = member(geometry, "type")
    if !is_gap(type) && string(type) in ("Point", "Polygon", "MultiPolygon")
        return member(geometry, "coordinates")
    end
    what = is_gap(geometry) ? "missing" : "a $(coalesce(type, typeof(geometry)))"
    return refuse("map, row ", row, ": the geometry is ", what,
                  ". Give a point or a polygon, as nested vectors of coordinates")
end

is_list(shape) = shape isa Union{AbstractVector,Tuple} && !isempty(shape)
is_point(shape) = is_list(shape) && 2 <= length(shape) <= 4 && all(value -> value isa Real, shape)
is_ring(shape) = (shape isa AbstractMatrix{<:Real} && size(shape, 2) == 2) ||
                 (is_list(shape) && all(is_point, shape))
is_polygon(shape) = is_list(shape) && all(is_ring, shape)

struct Ring
    unit::Int32
    kind::Cint
    x::Vector{Float64}
    y::Vector{Float64}
end

# As in GeoJSON, a polygon's first ring is its outside and the others are holes.
function rings_of(shapes::Vector{Any})
    rings = Ring[]
    for (row, shape) in enumerate(shapes)
        polygons = is_ring(shape) ? [[shape]] : is_polygon(shape) ? [shape] : shape
        is_list(polygons) && all(is_polygon, polygons) ||
            refuse("map, row $row: the geometry is not a ring of points, a list of rings, or a ",
                   "list of such polygons")
        for polygon in polygons, (i, ring) in enumerate(polygon)
            points = ring isa AbstractMatrix ? eachrow(ring) : ring
            push!(rings, Ring(row - 1, i == 1 ? RING.outer : RING.hole,
                              Float64[point[1] for point in points],
                              Float64[point[2] for point in points]))
        end
    end
    return rings
end

function add_polygons(a::Analysis, n_units::Int, rings::Vector{Ring})
    coordinates = COORDINATES[Symbol(something(given(a, "coordinates"), "planar"))]
    handle = create(@address frailscan_polygons_free) do out
        @call frailscan_polygons_new(a.ctx::Object, n_units::Int64, coordinates::Cint,
                                     out::Ref{Object})
    end
    with(handle) do polygons
        foreach(ring -> add_ring(a, polygons, ring), rings)
        set_map(a; polygons)
    end
end

function add_ring(a::Analysis, polygons::Handle, ring::Ring)
    try
        @call frailscan_polygons_add_ring(a.ctx::Object, polygons::Object, ring.unit::Int32,
                                          ring.kind::Cint, length(ring.x)::Int64,
                                          ring.x::Ptr{Float64}, ring.y::Ptr{Float64})
    catch failure
        failure isa FrailscanError || rethrow()
        row = ring.unit + 1
        throw(FrailscanError(failure.status, "map, row $row: $(failure.message)", row))
    end
end
