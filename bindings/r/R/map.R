# Maps. One holds plain R values, so that it can be saved, and is given to each analysis anew.

frailscan_map <- function(x, id = NULL, neighbors = NULL, nearest = NULL, link_islands = FALSE,
                          link_components = FALSE, contiguity = NULL, snap = NULL,
                          coordinates = NULL, neighbors_by = NULL, ...) {
  own <- setdiff(names(formals(frailscan_map)), c("x", "..."))
  new_map(x, gather(c(mget(own, environment()), list(...))))
}

new_map <- function(x, given) {
  map <- to_shapes(x)
  id <- take(given, c("id", "map_id"))
  map <- c(map, map_ids(map$table, id[["id"]] %||% id[["map_id"]]))
  if (!is.null(given$coordinates)) {
    map$coordinates <- one_of(given$coordinates, "coordinates", c("planar", "lonlat"))
  } else if (identical(map$coordinates, "lonlat") || !is.null(map$crs)) {
    given$coordinates <- map$coordinates
  }
  session <- open_session(map)
  on.exit(close_session(session))
  by <- given$neighbors_by
  add_shapes(session, map)
  add_neighbors(session, map, given)
  forward(session, given, list(distance = if (map$coordinates == "planar") map$metres))
  graph <- .Call(c_graph, session$handle)
  record <- read_json(session, .Call(c_record, session$handle))
  record$options$neighbors_by <- by # the library was given positions
  structure(class = "frailscan_map", list(
    ids = map$ids, table = map$table, rings = map$rings, coordinates = record$map$coordinates,
    labels = map_labels(map, record$options), x = graph$x, y = graph$y,
    component = graph$component + 1L, neighbors = lapply(graph$neighbors, `+`, 1L),
    warnings = session$warnings, id_labels = map$id_labels, metres = map$metres
  ))
}

map_ids <- function(table, id) {
  id <- id %||% c(intersect(c("id", "unit"), names(table)), list(row.names(table)))[[1]]
  found <- find_column(table, "id", id, "the map")
  labelled <- if (is_labelled(found$values)) read_labels(found$values)
  if (!is.null(labelled)) found$values <- labelled$code[labelled$row]
  ids <- to_text(plain_vector(found, nrow(table)))
  if (anyNA(ids)) refuse("the map has no id in row ", row.names(table)[match(NA, ids)])
  list(ids = ids, id_labels = labelled$label[labelled$row])
}

#' The map's ids, with its polygons or with the columns among which its coordinates are.
add_shapes <- function(session, map) {
  axes <- if (is.null(map$rings)) map$points %||% Filter(is.numeric, unclass(map$table))
  if (is.null(map$rings) && length(axes) < 2) {
    refuse("a map's table needs either the columns x and y, or lon and lat, as numbers")
  }
  axes <- lapply(axes[names(axes) != "id"], function(axis) bare(without_missing_codes(axis)))
  columns <- Map(column, "map", c("id", names(axes)), c(list(map$ids), axes))
  columns <- Filter(function(column) length(column$values) == length(map$ids), columns)
  add_table(session, "map", attr(map$table, "row.names"), columns)
  .Call(c_set, session$handle, "map_id", "id")
  if (!is.null(map$rings)) add_polygons(session, map)
  .Call(c_set_map, session$handle)
}

add_polygons <- function(session, map) {
  .Call(c_new_polygons, session$handle, length(map$ids), constant(toupper(map$coordinates)))
  kinds <- constants("RING_")
  add_polygon <- function(rings, unit) {
    for (i in seq_along(rings)) {
      kind <- kinds[[if (i == 1) "outer" else "hole"]]
      x <- as.double(rings[[i]][, 1])
      .Call(c_add_ring, session$handle, unit - 1L, kind, x, as.double(rings[[i]][, 2]))
    }
  }
  for (unit in seq_along(map$rings)) {
    with_source(session, paste("unit", quoted(map$ids[unit])), {
      lapply(map$rings[[unit]], add_polygon, unit)
    })
  }
}

#' What a report is to say of the map, by the keys of frailscan_report_set_json.
map_labels <- function(map, options) {
  options$map_id <- NULL
  is_derived <- !is.null(map$rings) && !any(c("neighbors", "nearest") %in% names(options))
  contiguity <- if (is_derived) options[["contiguity"]] %||% "queen"
  names(options) <- sprintf("options.%s", names(options))
  compact(c(options, list(map.crs = map$crs, map.contiguity = contiguity)))
}

#' The `map` argument of a scan or a design. The arguments that describe it leave the `given`.
#' @param unit The scan's argument. A column of the map that has that name holds its ids.
as_map <- function(map, unit, given) {
  of_maps <- setdiff(settings_with("tasks", "graph"), settings_with("command_only", TRUE))
  arguments <- gather(take(given, c("id", of_maps)))
  if (inherits(map, "frailscan_map")) {
    for (name in names(arguments)) {
      refuse("`", name, "` belongs in the call of frailscan_map() that made `map`")
    }
    return(map)
  }
  if (!any(c("id", "map_id") %in% names(arguments)) && is.data.frame(map)) {
    if (is_string(unit) && unit %in% names(map)) {
      arguments$id <- unit
    } else if (!any(c("id", "unit") %in% names(map))) {
      refuse("give the map's column of ids as `id`: one of ", few(names(map)))
    }
  }
  new_map(map, arguments)
}

#' The metres in the unit of a radius, or NULL.
map_scale <- function(map) {
  if (map$coordinates == "lonlat") metres_in[["km"]] else map$metres
}

#' Makes the graph of a finished map, for add_model() to give to the analysis.
#' @param id_name What further tables may call their column of units.
add_map <- function(session, map, id_name = "unit") {
  session$map <- map
  add_cells(session, "map", id_name, map$ids)
  from <- rep(seq_along(map$ids), lengths(map$neighbors)) - 1L
  to <- unlist(map$neighbors) - 1L
  .Call(c_new_graph, session$handle, map$x, map$y, constant(toupper(map$coordinates)), from, to)
}

#' Adds the graph, with the weights and the defaults that the model, if any, takes.
add_model <- function(session, map, given) {
  model <- given$model %||% ""
  if (has_trait(model, "constants")) given$generalized <- given$generalized %||% c(1, 1, 1)
  add_weights(session, map, given, has_trait(model, "weights") || !is.null(given$autoregression))
  .Call(c_set_map, session$handle)
}

print.frailscan_map <- function(x, ...) {
  counts <- lengths(x$neighbors)
  cat(sep = "", "A map of ", length(x$ids), " units, in ", x$coordinates, " coordinates\n")
  cat(sprintf("  %-12s%s\n", c("Neighbours", "Islands", "Components"), c(
    sprintf("%d pairs; a unit has from %d to %d", sum(counts) %/% 2L, min(counts), max(counts)),
    if (all(counts > 0)) "none" else few(x$ids[counts == 0]),
    max(x$component)
  )), sep = "")
  invisible(x)
}
