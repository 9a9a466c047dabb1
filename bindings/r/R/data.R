# From a formula, a data frame and arguments to the library's table of data.

#' The `columns` of the data, the `formula` with any dot written out, and the days in its unit of
#' `time` if that is known. The `given` lose the arguments that name columns, and gain the model.
#' @param offset The expression of that argument, or NULL.
describe_data <- function(formula, data, unit, given, offset) {
  if (inherits(given$life_table, "ratetable") && is.null(given$life_table_by)) {
    given$life_table_by <- setdiff(dimension_names(given$life_table), c("age", "year"))
  }
  factors <- if (!is.null(formula)) take(given, "factors")$factors
  own <- c(list(find_column(data, "unit", unit)), named_columns(data, given))
  if (is.null(formula)) {
    given$model <- given$model %||% default_model("survival")
    return(list(columns = c(own, default_columns(data, given, fields(own, "role")))))
  }
  terms <- read_terms(formula, data, fields(own, "name"), factors)
  offsets <- c(terms$offsets, offset)
  if (length(offsets) > 0) own <- c(own, list(offset_column(offsets, evaluator(formula, data))))
  roles <- union(fields(own, "role"), names(given))
  response <- read_response(formula, data, given, roles)
  given$model <- given$model %||% default_model(response$outcome)
  check_outcome(given$model, response$outcome, offsets, roles)
  # The covariates go first, and so keep their names in any clash.
  columns <- c(own, response$columns, terms$columns)
  columns <- columns[order(!fields(columns, "role") %in% c("covariates", "factors"))]
  list(columns = columns, formula = terms$formula, time = response$time)
}

#' The columns of all the catalogue's settings that name some. Tables stay among the `given`.
named_columns <- function(data, given) {
  single <- Filter(function(name) !is.data.frame(given[[name]]), settings_with("type", "column"))
  several <- mget(intersect(settings_with("type", "columns"), names(given)), given)
  take(given, setdiff(names(several), "life_table_by"))
  single <- take(given, single)
  columns <- c(
    Map(find_column, list(data), names(single), single),
    unlist(Map(find_columns, list(data), names(several), several), recursive = FALSE)
  )
  unname(columns)
}

#' With no formula, the library looks for the columns that have its settings' default names.
default_columns <- function(data, given, taken) {
  names <- intersect(settings_with("type", "column"), settings_with("models", given$model))
  found <- names(data)[tolower(names(data)) %in% setdiff(names, taken)]
  found <- found[tolower(found) %in% lapply(catalogue("settings")[names], `[[`, "default")]
  lapply(found, function(name) c(find_column(data, tolower(name), name), is_default = TRUE))
}

responses <- c(
  survival = "Surv(time, status) as its response",
  gaussian = "a vector of numbers as its response",
  poisson = "a formula such as cases ~ offset(log(population))",
  bernoulli = "cbind(cases, controls) as its response",
  permutation = "a formula such as cases ~ 1, or ~ 1 if each row is a case"
)

check_outcome <- function(model, suited, offsets, roles) {
  outcome <- outcome_of(model)
  if (outcome != suited) refuse("the ", model, " model needs ", responses[[outcome]])
  if (length(offsets) > 0 && outcome != "poisson") refuse("the ", model, " model takes no offset")
  if (outcome == "poisson" && !"population" %in% roles) {
    refuse("`cases` needs `population`, or ", responses[[outcome]])
  }
}

#' Adds the data, and names each column in the setting of its role.
add_data <- function(session, rows, columns) {
  columns <- with_offsets(columns)
  kept <- list()
  for (i in seq_along(columns)) {
    name <- to_text(columns[[i]]$name)
    twin <- kept[[name]]$values
    if (!is.null(twin) && !are_alike(twin, columns[[i]]$values)) {
      name <- paste0(name, " (", columns[[i]]$role, ")")
    }
    columns[[i]]$name <- name
    kept[[name]] <- kept[[name]] %||% columns[[i]]
  }
  add_table(session, "data", rows, kept)
  named <- Filter(function(column) is.null(column$is_default), columns)
  names <- fields(named, "name")
  roles <- fields(named, "role")
  for (role in unique(roles)) {
    if (sum(roles == role) > 1 && role %in% settings_with("type", "column")) {
      refuse("`", role, "` is given twice")
    }
    # A factor that is listed among the covariates keeps its place.
    is_listed <- roles == role | (role == "covariates" & roles == "factors")
    .Call(c_set, session$handle, role, unique(names[is_listed]))
  }
}

are_alike <- function(first, second) {
  identical(first, second) || is.atomic(first) && is.atomic(second) &&
    identical(to_text(first), to_text(second))
}

#' Between two times of day, follow-up is the time that passed, even if the clocks differ.
with_offsets <- function(columns) {
  ends <- which(fields(columns, "role") %in% c("start", "end"))
  times <- Filter(function(time) inherits(time, "POSIXt"), lapply(columns[ends], `[[`, "values"))
  if (length(times) == 2 && any(unlist(lapply(times, to_days)) %% 1 != 0, na.rm = TRUE)) {
    for (i in 1:2) columns[[ends[i]]]$values <- format(times[[i]], "%Y-%m-%dT%H:%M:%OS3%z")
  }
  columns
}

#' The days in the unit of the data's times, or NULL if they are bare numbers.
time_scale <- function(described, given) {
  time <- values_of(described$columns, "time")
  if (!is.null(unit_of(time)) && !identical(given$time_unit %||% "days", "days")) {
    refuse("the times are durations, which are taken in days: leave out `time_unit`")
  }
  entry <- values_of(described$columns, "entry")
  said <- if (is_string(given$time_unit)) days_in[given$time_unit]
  scale <- if (is.null(time) || !is.null(unit_of(time))) 1 else described$time %||% said
  if (!is.null(unit_of(entry)) && !isTRUE((scale %||% 1) == (said %||% 1))) {
    refuse("`entry` holds durations, so give the times as durations too, in follow_up()")
  }
  scale
}
