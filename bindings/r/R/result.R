# Results. All that one shows is read from the presenter's text, so R withholds just what it does.

new_result <- function(session, map, suppress) {
  saved <- render(session, "saved")
  record <- read_json(session, render(session, "json", suppress))
  members <- lapply(record[["clusters"]], function(cluster) to_ids(cluster[["units"]]))
  fit <- record[["fit"]]
  result <- list(
    clusters = cluster_frame(render(session, "csv", suppress), record[["clusters"]], members),
    members = members,
    units = unit_frame(map, fit, members),
    coefficients = coefficient_frame(fit),
    fit = fit[!names(fit) %in% c(unit_keys(), "coefficients", "coefficient_sds")],
    series = series_frame(record),
    maxima = record[["maxima"]], calibration_maxima = record[["calibration_maxima"]],
    observed_maximum = ranked_statistic(record[["clusters"]]),
    model = record$model, options = record$options, data = record$data,
    weights = record[["weights"]],
    warnings = vapply(as.character(record$warnings), word_message, "", session, USE.NAMES = FALSE),
    map = map, suppress = suppress, saved = saved, checks = check_frame(record[["checks"]]),
    record = record
  )
  structure(c(result, record[!names(record) %in% names(result)]), class = "frailscan")
}

#' What is withheld is null, or empty.
to_ids <- function(value) {
  if (is.character(value)) value else character()
}

#' The CSV's columns. Its text is guarded against spreadsheets, so that comes from the record.
cluster_frame <- function(csv, clusters, members) {
  csv <- iconv(sub("^\ufeff", "", csv), "UTF-8", "ASCII", sub = "?")
  frame <- utils::read.csv(text = csv, colClasses = "character", na.strings = "")
  convert <- function(cells, name) {
    texts <- vapply(clusters, function(cluster) to_ids(cluster[[name]])[1], "")
    # These keep their type even if they are empty. Any other is known by its values.
    switch(name,
      units = vapply(members, paste, "", collapse = "; "),
      direction = cells,
      center = , window = , rests_on = , note = texts,
      start = , end = as.Date(cells),
      significant = , borderline = , withheld = as.logical(cells),
      cluster = , unit_count = as.integer(cells),
      if (all(is.na(texts))) as_cells(cells) else texts
    )
  }
  frame[] <- Map(convert, frame, names(frame))
  frame
}

as_cells <- function(cells) {
  if (any(cells %in% c("true", "false"))) {
    return(as.logical(cells))
  }
  tryCatch(as.double(cells), warning = function(warning) cells)
}

#' The keys of the fit's values for each unit, by their columns' names.
unit_keys <- function() {
  values <- Filter(function(value) value$by_unit && value$of == "fit", catalogue("values"))
  keys <- stats::setNames(names(values), sub("^unit_", "", lapply(values, `[[`, "column")))
  keys[order(!keys %in% c("observed", "expected"))]
}

#' Clusters in space and time may share a unit, which then has the first of them.
unit_frame <- function(map, fit, members) {
  cluster <- rep(seq_along(members), lengths(members))[match(map$ids, unlist(members))]
  values <- lapply(unit_keys(), function(key) unlist(fit[[key]], use.names = FALSE))
  list2DF(c(list(unit = map$ids, cluster = cluster), values[lengths(values) == length(map$ids)]))
}

#' A row for each check, and a column for each figure that any of them has.
check_frame <- function(checks) {
  keys <- unique(c("name", "passed", unlist(lapply(checks, names))))
  cell <- function(check, key) {
    value <- check[[key]]
    if (is.atomic(value) && length(value) == 1) value else paste(unlist(value), collapse = "; ")
  }
  list2DF(sapply(keys, simplify = FALSE, function(key) {
    cells <- lapply(checks, function(check) if (is.null(check[[key]])) NA else cell(check, key))
    c(if (key == "name") character() else logical(), unlist(cells))
  }))
}

coefficient_frame <- function(fit) {
  data.frame(
    term = as.character(names(fit[["coefficients"]])),
    estimate = as.double(fit[["coefficients"]]),
    std.error = as.double(fit[["coefficient_sds"]])
  )
}

#' What the first cluster's p-value compares with the replicates' maxima.
ranked_statistic <- function(clusters) {
  first <- if (length(clusters) > 0) clusters[[1]]
  first[["calibration_statistic"]] %||% first[["statistic"]]
}

#' In space and time, a row for each cluster and interval.
series_frame <- function(record) {
  do.call(rbind, lapply(seq_along(record[["clusters"]]), function(cluster) {
    series <- record[["clusters"]][[cluster]][["series"]]
    if (!is.null(series)) data.frame(cluster, start = as.Date(record$data$intervals), series)
  }))
}

#' Inside and outside the first cluster and any that is significant, by the estimator that suits.
survival_curves <- function(session, result) {
  shown <- featured(result)
  if (length(shown) == 0) {
    return(NULL)
  }
  estimator <- "kaplan_meier"
  if (!is.null(result$options[["competing"]])) estimator <- "incidence"
  if (!is.null(result$options[["life_table"]])) estimator <- "net_survival"
  units <- lapply(result$members[shown], function(ids) match(ids, result$map$ids) - 1L)
  steps <- .Call(c_survival, session$handle, units, constants("ESTIMATOR_")[[estimator]])
  frame <- function(cluster, side, steps) {
    if (length(steps$time) > 0) data.frame(cluster, side, steps)
  }
  curves <- do.call(rbind, unname(Map(frame, rep(shown, each = 2), c("inside", "outside"), steps)))
  if (!is.null(curves)) structure(curves, estimator = estimator)
}

#' The numbers of the most likely cluster, and of any that is significant.
featured <- function(result) {
  clusters <- result$clusters
  clusters$cluster[clusters$cluster == 1 | (clusters[["significant"]] %||% FALSE) %in% TRUE]
}

# ---- Methods ----

print.frailscan <- function(x, ...) {
  text <- report(x, format = "table")
  sections <- strsplit(trimws(text, "right"), "\n\n", fixed = TRUE)[[1]]
  is_detail <- cumsum(grepl("^(Cluster|Window) [0-9]+:|^No evidence", sections)) > 0
  is_shown <- !is_detail | grepl("\n  FAILED ", sections, fixed = TRUE)
  ending <- if (!all(is_shown)) "summary() describes the clusters and the fit."
  cat(paste(c(sections[is_shown], ending), collapse = "\n\n"), "\n", sep = "")
  invisible(x)
}

summary.frailscan <- function(object, ...) {
  keys <- intersect(c("call", "clusters", "coefficients", "fit", "checks"), names(object))
  parts <- unclass(object)[keys]
  structure(c(parts, text = report(object, format = "table")), class = "summary.frailscan")
}

print.summary.frailscan <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

coef.frailscan <- function(object, ...) {
  stats::setNames(object$coefficients$estimate, object$coefficients$term)
}

as.data.frame.frailscan <- function(x, ...) {
  x$clusters
}
