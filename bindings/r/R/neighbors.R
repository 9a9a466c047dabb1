# The forms in which neighbours and weights may come.

#' The position on the map of each id. One that is not there is NA, or else is refused.
#' @param name The argument that gave them, if they must all be there.
find_units <- function(session, map, values, name = NULL) {
  session$map <- map
  values <- plain_vector(column("unit", name %||% "unit", values), length(values), session)
  if (!is.null(name) && anyNA(values)) refuse("`", name, "` must be ids of the map's units")
  coded <- to_codes(if (is.factor(values)) as.character(values) else values)
  found <- with_source(session, sprintf("`%s`", name), {
    .Call(c_find_units, session$handle, map$ids, coded$labels, !is.null(name))
  })
  c(NA, replace(found + 1L, found < 0, NA))[coded$codes + 2]
}

#' A matrix or a listw may link a unit to itself, or by a weight of 0. Neither makes a neighbour.
add_neighbors <- function(session, map, given) {
  by <- given$neighbors_by
  if (!is.null(by)) {
    one_of(by, "neighbors_by", c("id", "position"))
    if (is.null(given$neighbors)) refuse("`neighbors_by` is for `neighbors`, not for `weights`")
    if (is.data.frame(given$neighbors) && by != "id") {
      refuse("a data frame of `neighbors` must hold ids")
    }
  }
  if (!is.null(given$neighbors)) {
    links <- to_links(session, map, given$neighbors, "neighbors", by)
    kept <- which(links$weight != 0 & links$from != links$to)
    pairs <- links[kept, c("from", "to")]
    given$neighbors <- structure(pairs, row.names = links$row[kept])
    given$neighbors_by <- "position"
  }
}

#' SAR weights are those given, or else the map's nearest units, or else its neighbours alike.
add_weights <- function(session, map, given, are_used) {
  weights <- take(given, "weights")$weights
  if (!is.null(weights)) {
    if (!are_used) refuse("`weights` needs a SAR model, or a design with `autoregression`")
    if (!is.null(given$best_nearest)) refuse("`best_nearest` cannot be used with `weights`")
    links <- to_links(session, map, weights, "weights")
    links <- links[!links$weight %in% 0, ]
    with_source(session, "`weights`", {
      .Call(c_new_weights, session$handle, links$from - 1L, links$to - 1L, links$weight)
    })
  } else if (are_used && is.null(given$best_nearest)) {
    given$nearest <- map$labels[["options.nearest"]] %||% numeric()
    if (!is.null(given$equal_weights) && !is.null(map$labels[["options.neighbors"]])) {
      .Call(c_set, session$handle, "neighbors", "the map's") # which that setting needs
    }
  }
}

#' A data frame of the units' positions `from` and `to`, and the `weight` of each such link,
#' with the `row` of `links` that has it.
#' @param by "id", "position", or NULL to tell from `links`.
to_links <- function(session, map, links, name, by = NULL) {
  if (is.data.frame(links)) {
    if (!ncol(links) %in% 2:3) refuse("`", name, "` needs two columns of ids, and perhaps weights")
    ends <- lapply(1:2, function(end) find_units(session, map, links[[end]], name))
    weight <- if (ncol(links) == 3) as_numbers(links[[3]], name) else rep(1, nrow(links))
    return(data.frame(from = ends[[1]], to = ends[[2]], weight, row = attr(links, "row.names")))
  }
  read <- if (inherits(links, c("nb", "listw"))) spdep_links else matrix_links
  found <- read(links, name)
  if (found$n != length(map$ids)) {
    refuse("`", name, "` has ", found$n, " units, and the map has ", length(map$ids))
  }
  units <- seq_len(found$n)
  if ((by %||% naming(session, map, found$labels)) == "id") {
    units <- find_units(session, map, found$labels %||% units, name)
  }
  row <- found$from
  data.frame(from = units[row], to = units[found$to], weight = found$weight, row)
}

#' spdep labels its units by row unless it is told otherwise. Any other labels are ids, if they can
#' be. The library warns if the result does not fit the map.
naming <- function(session, map, labels) {
  labels <- to_text(labels)
  by_row <- list(character(), as.character(seq_along(map$ids)), row.names(map$table))
  if (any(vapply(by_row, identical, TRUE, labels)) || anyNA(labels)) {
    return("position")
  }
  if (anyNA(find_units(session, map, labels))) "position" else "id"
}

#' An nb has for each unit the positions of its neighbours, or a lone 0.
spdep_links <- function(links, name) {
  nb <- if (inherits(links, "listw")) links$neighbours else links
  to <- as_numbers(unlist(nb, use.names = FALSE), name)
  from <- rep(seq_along(nb), lengths(unclass(nb)))[to != 0]
  weight <- if (inherits(links, "listw")) as.double(unlist(links$weights)) else rep(1, length(from))
  if (!all(to %in% 0:length(nb)) || length(weight) != length(from)) {
    refuse("`", name, "` is not a valid nb or listw object")
  }
  labels <- attr(nb, "region.id")
  list(n = length(nb), labels = labels, from = from, to = to[to != 0], weight = weight)
}

matrix_links <- function(links, name) {
  if (length(dim(links)) != 2 || nrow(links) != ncol(links)) {
    refuse("`", name, "` must be an nb or listw object, a square matrix, or a data frame of ids")
  }
  if (is.character(links) || anyNA(links)) refuse("`", name, "` must hold numbers, and no NA")
  ends <- Matrix::which(links != 0, arr.ind = TRUE)
  list(
    n = nrow(links), labels = rownames(links), from = ends[, 1], to = ends[, 2],
    weight = as.double(links[ends])
  )
}
