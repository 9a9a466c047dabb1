# The scan.

# nolint start: object_name_linter. na.action is R's name.
frailscan <- function(formula = NULL, data, map = data, unit = "unit", model = NULL, ...,
                      family = NULL, offset = NULL, subset = NULL,
                      na.action = getOption("na.action"), suppress = NULL,
                      progress = interactive()) {
  # nolint end
  check_formula(formula, substitute(offset))
  if (missing(data) || !is.data.frame(data)) refuse("`data` must be a data frame")
  given <- gather(list(..., model = model_name(model, family)))
  are_addresses <- missing(unit) && !unit %in% names(data) && identical(map, data)
  if (are_addresses) {
    # Each row is a unit of its own.
    unit <- given$id <- given$id %||% take(given, "map_id")$map_id %||% row.names(data)
  }
  map <- as_map(map, unit, given)
  all_rows <- row.names(data)
  scope <- formula %||% stats::as.formula("~1", parent.frame())
  data <- chosen_rows(data, substitute(subset), scope)
  if (are_addresses && !is_string(unit)) unit <- unit[match(row.names(data), all_rows)]
  described <- describe_data(formula, data, unit, given, substitute(offset))
  session <- open_session(map, progress)
  on.exit(close_session(session))
  session$strict <- is_strict(na.action)
  given$suppress <- setdiff(as_count(suppress %||% 0, "suppress"), 0:1) # which withhold nothing
  prepare_scan(session, described, attr(data, "row.names"), map, given)
  result <- run_scan(session, map, suppress)
  result$call <- match.call()
  # For update(). The formula's own environment may hold the patients, and would be saved with it.
  if (!is.null(formula)) result$formula <- structure(described$formula, .Environment = globalenv())
  result$unit <- if (is_string(unit)) unit
  result
}

check_formula <- function(formula, offset) {
  if (is.null(formula) && !is.null(offset)) refuse("`offset` needs a formula")
  if (!is.null(formula) && !inherits(formula, "formula")) {
    refuse("`formula` must be one such as Surv(time, status) ~ age")
  }
}

#' The name of the model that `model` or glm's `family` asks for, or NULL.
model_name <- function(model, family = NULL) {
  if (!is.null(model)) one_of(model, "model", names(catalogue("models")))
  if (is.null(family)) {
    return(model)
  }
  if (is.function(family)) family <- family()
  if (inherits(family, "family")) family <- family$family
  outcomes <- c(gaussian = "gaussian", poisson = "poisson", binomial = "bernoulli")
  outcome <- outcomes[[one_of(family, "family", names(outcomes))]]
  if (!is.null(model) && outcome_of(model) != outcome) {
    refuse("the ", model, " model is not of the ", family, " family")
  }
  model %||% default_model(outcome)
}

#' A plain data frame, without any geometry, whose rows keep their names.
#' @param scope A formula, in whose environment `subset` is evaluated.
chosen_rows <- function(data, subset, scope) {
  columns <- setdiff(names(data), attr(data, "sf_column"))
  rows <- attr(data, "row.names")
  data <- lapply(.subset(data, columns), for_formulas)
  data <- structure(data, class = "data.frame", row.names = rows)
  if (is.null(subset)) {
    return(data)
  }
  chosen <- evaluator(scope, data)(subset)
  if (is.logical(chosen) && length(chosen) == nrow(data)) {
    chosen <- which(chosen)
  } else if (!are_row_numbers(chosen, nrow(data))) {
    refuse("`subset` must be a condition on the rows, or their numbers, each once")
  }
  # In their own order, or they would part from any vector that is not a column of `data`.
  kept <- data[sort(seq_len(nrow(data))[chosen]), , drop = FALSE]
  # A class whose package is not loaded has no method that keeps its attributes.
  for (i in which(vapply(data, is.object, NA) & !vapply(kept, is.object, NA))) {
    mostattributes(kept[[i]]) <- attributes(data[[i]])
  }
  kept
}

are_row_numbers <- function(values, n_rows) {
  is.numeric(values) && all(abs(values) %in% seq_len(n_rows)) && !anyDuplicated(values) &&
    length(unique(sign(values))) <= 1
}

#' The intake deals with missing values itself, so that it can tell when leaving them out misleads.
is_strict <- function(action) {
  known <- c("na.omit", "na.exclude", "na.fail")
  if (is.function(action)) {
    action <- Find(function(name) identical(action, getExportedValue("stats", name)), known) %||% ""
  }
  one_of(action %||% "na.omit", "na.action", known) == "na.fail"
}

prepare_scan <- function(session, described, rows, map, given) {
  session$named <- mget(c("event_value", "competing", "missing"), given, ifnotfound = list(NULL))
  unit <- Find(function(column) column$role == "unit", described$columns)
  add_map(session, map, to_text(unit$name))
  add_model(session, map, given)
  scales <- list(time = time_scale(described, given), distance = map_scale(map))
  add_data(session, rows, described$columns)
  add_life_tables(session, take(given, c("life_table", "life_table_by")))
  forward(session, given, scales, described$columns)
}

run_scan <- function(session, map, suppress) {
  for (text in session$warnings) describe(session, NULL, NULL, "warning", text)
  .Call(c_run, session$handle)
  for (key in names(map$labels)) .Call(c_label, session$handle, key, to_json(map$labels[[key]]))
  result <- new_result(session, map, suppress)
  is_in_space <- is.null(result$options[["date"]])
  if (outcome_of(result$model) == "survival" && is_in_space && !isTRUE(suppress > 1)) {
    result$survival <- survival_curves(session, result)
  }
  result
}
