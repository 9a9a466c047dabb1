# The forms in which a map may come. sf's objects are plain lists, so sf itself is not needed.
#
# Each gives shapes: a `table` with a row for each unit; any `points`, a list of x and y, or
# `rings`; the `coordinates`; and if it knows them, the `crs` and the `metres` in its unit. `rings`
# has for each unit a list of polygons, each a list of matrices, the holes after the outer ring.

to_shapes <- function(x) {
  if (is_string(x)) x <- read_bnd(x)
  if (inherits(x, "bnd")) {
    return(bnd_shapes(x))
  }
  if (inherits(x, "sfc")) {
    return(sf_shapes(x, data.frame(id = seq_along(x))))
  }
  if (inherits(x, "sf")) {
    return(sf_shapes(.subset2(x, attr(x, "sf_column")), x))
  }
  if (inherits(x, c("nb", "listw"))) {
    refuse("a map needs coordinates: give an sf object, and these as `neighbors`")
  }
  if (!is.data.frame(x)) {
    refuse("a map must be an sf object, a data frame of coordinates, or BayesX boundaries")
  }
  table_shapes(x)
}

#' The library finds a table's coordinates by their names.
table_shapes <- function(table) {
  units <- unique(lapply(.subset(table, intersect(c("x", "y"), names(table))), unit_of))
  if (length(units) > 1) refuse("the map's x and y are in different units")
  list(table = table, coordinates = "planar", metres = unname(metres_in[unlist(units)])[1])
}

sf_shapes <- function(geometry, table) {
  crs <- unclass(attr(geometry, "crs"))
  wkt <- crs[["wkt"]] %||% crs[["proj4string"]] %||% NA
  is_lonlat <- grepl("GEO[GD]CR?S|proj=longlat", wkt) && !grepl("PROJCR?S", wkt)
  last_unit <- "(?s).*UNIT\\[\"[^\"]*\",\\s*([0-9.]+).*" # is that of the axes
  shapes <- list(
    table = table, coordinates = if (is_lonlat) "lonlat" else "planar",
    crs = if (!is.na(wkt) && !is_lonlat) wkt,
    metres = if (!is_lonlat) suppressWarnings(as.double(sub(last_unit, "\\1", wkt, perl = TRUE)))
  )
  geometry <- unclass(geometry)
  if (!all(vapply(geometry, inherits, NA, c("POINT", "MULTIPOINT")))) {
    return(c(shapes, list(rings = lapply(geometry, sf_polygons))))
  }
  if (any(vapply(geometry, function(shape) is.matrix(shape) && nrow(shape) != 1, NA))) {
    refuse("a unit of the map is a MULTIPOINT: give it one point, as sf::st_centroid does")
  }
  axis <- function(i) vapply(geometry, function(point) as.double(unclass(point)[i]), 0)
  c(shapes, list(points = list(x = axis(1), y = axis(2))))
}

#' Clipping leaves stray points and lines beside the polygons. A unit with nothing else is refused.
sf_polygons <- function(shape) {
  switch(class(shape)[2],
    POLYGON = list(unclass(shape)),
    MULTIPOLYGON = unclass(shape),
    CURVEPOLYGON = list(lapply(unclass(shape), straight_ring)),
    MULTISURFACE = ,
    GEOMETRYCOLLECTION = unlist(lapply(unclass(shape), sf_polygons), recursive = FALSE),
    list()
  )
}

straight_ring <- function(ring) {
  if (inherits(ring, "COMPOUNDCURVE")) {
    return(do.call(rbind, lapply(unclass(ring), straight_ring)))
  }
  if (inherits(ring, "CIRCULARSTRING")) {
    refuse("the map's borders have arcs: give it as sf::st_cast(map, \"MULTIPOLYGON\")")
  }
  unclass(ring)
}

#' BayesX has a ring for each part, named by its unit, and says which lie inside another unit.
bnd_shapes <- function(bnd) {
  ids <- unique(names(bnd))
  parts <- lapply(unname(unclass(bnd)), function(ring) list(as.matrix(ring)))
  is_part <- rep(TRUE, length(parts))
  for (enclave in which(lengths(attr(bnd, "surrounding")) > 0)) {
    ring <- parts[[enclave]][[1]]
    hosts <- setdiff(which(names(bnd) %in% attr(bnd, "surrounding")[[enclave]]), enclave)
    host <- Find(function(part) spans(parts[[part]][[1]], ring), hosts)
    if (is.null(host)) refuse("a ring of ", quoted(names(bnd)[enclave]), " is not inside its host")
    parts[[host]] <- c(parts[[host]], list(ring))
    is_part[enclave] <- names(bnd)[host] != names(bnd)[enclave]
  }
  rings <- split(parts[is_part], factor(names(bnd)[is_part], ids))
  list(table = data.frame(id = ids), rings = unname(rings), coordinates = "planar")
}

spans <- function(outer, inner) {
  all(apply(outer, 2, range) == apply(rbind(outer, inner), 2, range))
}

#' A file as R2BayesX::read.bnd gives it. Each ring is a line "name",count, then perhaps
#' is.in,"other", then a line for each point.
read_bnd <- function(path) {
  if (!grepl("\\.bnd$", path, ignore.case = TRUE) || !file.exists(path)) {
    refuse(quoted(path), " is not a .bnd file. Read other maps with sf::st_read")
  }
  lines <- trimws(readLines(path, warn = FALSE, encoding = "UTF-8"))
  lines <- lines[nzchar(lines)]
  blocks <- unname(split(lines, cumsum(startsWith(lines, "\""))))
  in_quotes <- function(lines) sub("^[^\"]*\"(.*)\".*", "\\1", lines)
  structure(
    lapply(blocks, bnd_ring, path = path),
    names = in_quotes(vapply(blocks, `[`, "", 1)),
    surrounding = lapply(blocks, function(block) in_quotes(block[startsWith(block, "is.in")])),
    class = "bnd"
  )
}

bnd_ring <- function(block, path) {
  points <- strsplit(block[-1][!startsWith(block[-1], "is.in")], ",", fixed = TRUE)
  numbers <- suppressWarnings(as.double(c(sub(".*,", "", block[1]), unlist(points))))
  if (anyNA(numbers) || numbers[1] != length(points) || any(lengths(points) != 2)) {
    refuse(path, ": the line ", block[1], " is not followed by that many points")
  }
  matrix(numbers[-1], ncol = 2, byrow = TRUE)
}
