# Results. All that one shows is read from the presenter's text, so R withholds just what it does.

#' The members of the document's fit that have a value for each unit, by their columns' names.
unit_keys <- c(
  observed = "observed", expected = "expected", frailty = "frailties", frailty_sd = "frailty_sds",
  exceedance = "exceedance", filtered = "filtered"
)

new_result <- function(context, report, map, suppress) {
  saved <- invoke(context, "report_render", report, constant("FORMAT_SAVED"))
  invoke(context, "report_set_suppression", report, suppress %||% 0)
  render <- function(format) invoke(context, "report_render", report, choice("format", format))
  document <- simplify(invoke(context, "read_json", render("json")))
  members <- lapply(document$clusters, function(cluster) to_ids(cluster[["units"]]))
  fit <- document$fit
  structure(class = "frailscan", list(
    clusters = cluster_frame(render("csv"), document$clusters, members),
    members = members,
    units = unit_frame(map, fit, members),
    coefficients = coefficient_frame(fit),
    fit = fit[!names(fit) %in% c(unit_keys, "coefficients", "coefficient_sds")],
    series = series_frame(document),
    maxima = document[["maxima"]], calibration_maxima = document[["calibration_maxima"]],
    observed_maximum = ranked_statistic(document$clusters),
    model = document$model, options = document$options, data = document$data,
    weights = document[["weights"]],
    warnings = as.character(document$warnings), map = map, suppress = suppress, saved = saved
  ))
}

#' Arrays of strings become character vectors.
simplify <- function(value) {
  if (!is.list(value)) {
    return(value)
  }
  if (length(value) > 0 && is.null(names(value)) && all(vapply(value, is.character, TRUE))) {
    return(unlist(value))
  }
  lapply(value, simplify)
}

#' What is withheld is null, or empty.
to_ids <- function(value) {
  if (is.character(value)) value else character()
}

#' The CSV's columns. Its names are guarded against spreadsheets, so those come from the document.
cluster_frame <- function(csv, clusters, members) {
  csv <- iconv(sub("^\ufeff", "", csv), "UTF-8", "ASCII", sub = "?")
  frame <- utils::read.csv(text = csv, colClasses = "character", na.strings = "")
  convert <- function(texts, name) {
    switch(name,
      direction = texts,
      units = vapply(members, paste, "", collapse = "; "),
      note = ,
      rests_on = ,
      center = ,
      window = vapply(clusters, function(cluster) to_ids(cluster[[name]])[1], ""),
      start = ,
      end = as.Date(texts),
      significant = ,
      borderline = ,
      withheld = as.logical(texts),
      cluster = ,
      unit_count = as.integer(texts),
      as.double(texts)
    )
  }
  frame[] <- Map(convert, frame, names(frame))
  frame
}

#' Clusters in space and time may share a unit, which then has the first of them.
unit_frame <- function(map, fit, members) {
  cluster <- rep(seq_along(members), lengths(members))[match(map$ids, unlist(members))]
  values <- lapply(unit_keys, function(key) unlist(fit[[key]], use.names = FALSE))
  list2DF(c(list(unit = map$ids, cluster = cluster), values[lengths(values) == length(map$ids)]))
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
series_frame <- function(document) {
  do.call(rbind, lapply(seq_along(document$clusters), function(cluster) {
    series <- document$clusters[[cluster]][["series"]]
    if (!is.null(series)) data.frame(cluster, start = as.Date(document$data$intervals), series)
  }))
}

#' Inside and outside the first cluster and any that is significant, by the estimator that suits.
survival_curves <- function(context, patients, described, result) {
  estimator <- "kaplan_meier"
  if (length(described$table$settings[["competing"]]) > 0) estimator <- "incidence"
  if (!is.null(described$second)) estimator <- "net_survival"
  curve <- function(cluster, side) {
    units <- match(result$members[[cluster]], result$map$ids) - 1L
    by <- constants("ESTIMATOR_")[[estimator]]
    made <- invoke(context, "kaplan_meier_new_by", patients, units, constant(toupper(side)), by)
    steps <- invoke(context, "kaplan_meier_steps", made)
    .Call(c_release, made)
    if (length(steps$time) > 0) data.frame(cluster, side, steps)
  }
  both_sides <- function(cluster) rbind(curve(cluster, "inside"), curve(cluster, "outside"))
  curves <- do.call(rbind, lapply(featured(result), both_sides))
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
  ending <- "\nsummary() describes the clusters and the fit.\n"
  cat(sub("(?s)\nCluster [0-9].*", ending, text, perl = TRUE))
  invisible(x)
}

summary.frailscan <- function(object, ...) {
  parts <- unclass(object)[c("call", "clusters", "coefficients", "fit")]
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
