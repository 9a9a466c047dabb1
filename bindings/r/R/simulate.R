# Designs, the data that are simulated from them, and power studies.

frailscan_design <- function(map, kind = "survival", ...) {
  given <- gather(list(...))
  kinds <- catalogue("settings")$design$choices
  kind <- one_of(take(given, "design")$design %||% kind, "kind", kinds)
  design <- list(map = as_map(map, NULL, given), kind = kind)
  design$settings <- list(...)[names(list(...)) %in% names(given)]
  # Drawing one data set finds whatever is wrong with it.
  draw_frames(design, list(), 0, lenient = FALSE)
  structure(design, class = "frailscan_design")
}

#' Gives an analysis a design, and then the further arguments in the list `more`.
add_design <- function(session, design, more) {
  given <- gather(c(design$settings[setdiff(names(design$settings), names(more))], more))
  # Sizes may be one number, numbers in the map's order, or numbers named by id.
  size <- given$size
  if (length(size) > 1 || !is.null(names(size))) {
    sizes <- as_numbers(take(given, "size")$size, "size")
    units <- names(size) %||% design$map$ids
    if (length(units) != length(sizes)) refuse("`size` needs one number, or one for each unit")
    given$sizes <- data.frame(unit = units, size = sizes)
  }
  session$strict <- TRUE
  add_map(session, design$map)
  if (!is.null(given$autoregression) && has_trait(given$model %||% "", "weights")) {
    # The scan need not have the weights with which the data are drawn.
    add_weights(session, design$map, gather(design$settings), are_used = TRUE)
    nearest <- as.integer(design$map$labels[["options.nearest"]] %||% 0)
    .Call(c_set_design_weights, session$handle, nearest)
    given$weights <- more[["weights"]]
  }
  add_model(session, design$map, given)
  forward(session, given, list(distance = map_scale(design$map)))
}

print.frailscan_design <- function(x, ...) {
  cat("A design for simulated", x$kind, "data on", length(x$map$ids), "units\n")
  for (name in names(x$settings)) {
    value <- deparse(x$settings[[name]], width.cutoff = 55, nlines = 2, control = "niceNames")
    cat(sprintf("  %-19s%s%s\n", name, value[1], if (length(value) > 1) "..." else ""))
  }
  invisible(x)
}

simulate.frailscan_design <- function(object, nsim = 1, seed = NULL, index = 0, ...) {
  if (...length() > 0) refuse("simulate() takes only `nsim`, `seed` and `index`")
  if (missing(index)) index <- as.double(object$settings[["index"]] %||% 0)
  indices <- as_count(index, "index") + seq_len(as_count(nsim, "nsim", 1)) - 1
  sets <- draw_frames(object, compact(list(seed = seed)), indices)
  if (nsim == 1) sets[[1]] else sets
}

draw_frames <- function(design, more, indices, lenient = TRUE) {
  session <- open_session(design$map, lenient = lenient)
  on.exit(close_session(session))
  add_design(session, design, c(more, design = design$kind))
  adjust <- design$settings[["adjust"]] %||% "functional"
  lapply(indices, function(index) {
    .Call(c_set, session$handle, "index", to_text(index))
    .Call(c_simulate, session$handle)
    frame <- drawn_frame(session, "data")
    if (design$kind == "survival") frame <- patient_frame(frame, design$settings)
    attr(frame, "life_table") <- as_wholes(drawn_frame(session, "life_table"), 1:3)
    curves <- if (adjust == "functional") drawn_frame(session, "curves")
    structure(frame, curves = if (!is.null(curves)) list(curve = curves))
  })
}

#' NULL if no such table was drawn.
drawn_frame <- function(session, table) {
  columns <- NULL
  while (!is.null(found <- .Call(c_simulated, session$handle, table, length(columns)))) {
    columns <- c(columns, found)
  }
  if (!is.null(columns)) list2DF(columns)
}

as_wholes <- function(frame, columns) {
  if (!is.null(frame)) frame[columns] <- lapply(frame[columns], as.integer)
  frame
}

#' In the order of Surv()'s arguments, with R's types, and with the life table's columns last.
patient_frame <- function(frame, settings) {
  has <- function(name) !is.null(settings[[name]])
  first <- c("unit", if (has("late_entry")) "entry", "time", "event")
  last <- if (has("background")) c("region", "age", "start")
  frame <- as_wholes(frame, c("event", if (has("stratum_share")) "stratum", last[1]))
  if (has("background")) frame$start <- as.Date(frame$start)
  if (has("competing_share")) {
    frame$event <- factor(frame$event, 0:2, c("censored", "event", "competing"))
  }
  frame[c(intersect(first, names(frame)), setdiff(names(frame), c(first, last)), last)]
}

# ---- Power studies ----

power_study <- function(design, model = NULL, data_sets = 100, ..., progress = interactive()) {
  if (!inherits(design, "frailscan_design")) refuse("`design` must come from frailscan_design()")
  model <- model_name(model) %||% default_model(design$kind)
  if (outcome_of(model) != design$kind) {
    refuse("the ", model, " model does not suit a design of the kind ", quoted(design$kind))
  }
  session <- open_session(design$map, progress)
  on.exit(close_session(session))
  add_design(session, design, compact(list(..., model = model, data_sets = data_sets)))
  outcomes <- .Call(c_power, session$handle)
  options <- read_json(session, .Call(c_record, session$handle))$options
  new_study(matrix(outcomes, ncol = options$data_sets), options)
}

#' @param table The library's, with a column for each data set.
new_study <- function(table, options) {
  outcomes <- lapply(constants("OUTCOME_"), function(which) table[which + 1, ])
  if (all(is.na(outcomes$p_value))) {
    problem <- "no data set could be analysed; scan one from simulate() to see why"
    stop(package_error("bad data", problem))
  }
  index <- as.integer(options[["index"]] %||% 0) + seq_len(ncol(table)) - 1L
  outcomes <- list2DF(c(list(index = index), outcomes))
  study <- list(outcomes = outcomes, model = options$model, level = options$level, table = table)
  structure(study, class = "frailscan_study")
}

summary.frailscan_study <- function(object, level = object$level, ...) {
  if (!is.numeric(level) || length(level) != 1) refuse("`level` must be one number")
  session <- open_session()
  on.exit(close_session(session))
  tests <- c(p_calibrated = constant("TEST_DEFAULT"), p_value = constant("TEST_PUBLISHED"))
  if (all(is.na(object$outcomes$p_calibrated))) tests <- tests["p_value"]
  value <- function(test, which) {
    .Call(c_summarise, session$handle, object$table, test, as.double(level), which)
  }
  values <- lapply(constants("STUDY_"), function(which) vapply(unname(tests), value, 0, which))
  list2DF(c(list(test = names(tests)), values))
}

print.frailscan_study <- function(x, ...) {
  cat("Power of the ", x$model, " scan on simulated data, at level ", x$level, "\n\n", sep = "")
  found <- summary(x)
  values <- t(as.matrix(found[-1]))
  colnames(values) <- found$test
  shown <- formatC(values[rowSums(!is.na(values)) > 0, , drop = FALSE], digits = 3, format = "fg")
  print(shown, quote = FALSE, right = TRUE)
  invisible(x)
}
