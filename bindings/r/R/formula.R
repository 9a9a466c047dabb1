# The right side of a formula, as columns with roles.

#' Terms of other packages that would pass for covariates, and do not mean that.
foreign_terms <- c(
  "cluster", "frailty", "frailty.gamma", "frailty.gaussian", "frailty.t", "frailtyprior", "pspline",
  "ridge", "tt", "ratetable", "s", "|"
)

#' The function that an expression calls, without its package; or "".
called <- function(expression) {
  if (is.call(expression)) sub("^\\w+:::?", "", deparse1(expression[[1]])) else ""
}

label <- function(expression) {
  if (is.name(expression)) as.character(expression) else deparse1(expression)
}

#' A function that evaluates part of a formula in the data, even if survival is not attached.
evaluator <- function(formula, data) {
  scope <- list2env(list(Surv = Surv, follow_up = follow_up), parent = environment(formula))
  function(expression) {
    tryCatch(eval(expression, data, scope), error = function(error) {
      refuse("in `", label(expression), "`: ", conditionMessage(error))
    })
  }
}

#' The `columns` of the covariates and strata, the expressions of the `offsets`, and the `formula`
#' with any dot written out.
#' @param taken The columns of `data` that a dot does not stand for.
#' @param factors Names of covariates that hold codes for categories.
read_terms <- function(formula, data, taken, factors) {
  if (!is.null(factors) && !is.character(factors)) refuse("`factors` must be names of covariates")
  terms <- stats::terms(formula, data = data[setdiff(names(data), taken)], keep.order = TRUE)
  variables <- as.list(attr(terms, "variables"))[-1]
  for (variable in variables[vapply(variables, called, "") %in% foreign_terms]) {
    refuse("a scan cannot have the term `", label(variable), "`; `unit` says who shares a frailty")
  }
  evaluate <- evaluator(formula, data)
  columns <- unlist(recursive = FALSE, lapply(seq_along(attr(terms, "order")), function(term) {
    parts <- variables[attr(terms, "factors")[, term] > 0]
    if (length(parts) == 1) {
      main_columns(parts[[1]], evaluate, factors)
    } else {
      interaction_columns(terms, term, parts, data, factors)
    }
  }))
  for (name in setdiff(factors, all.vars(terms))) {
    refuse("`factors` names ", quoted(name), ", which is not in the formula")
  }
  offsets <- lapply(variables[attr(terms, "offset")], `[[`, 2)
  list(columns = columns, offsets = offsets, formula = stats::formula(terms))
}

main_columns <- function(variable, evaluate, factors) {
  if (called(variable) == "strata") {
    parts <- as.list(variable)[-1]
    keeps_unknown <- isTRUE(evaluate(parts[["na.group"]]))
    parts[c("na.group", "shortlabel", "sep")] <- NULL
    return(lapply(unname(parts), function(part) {
      values <- evaluate(part)
      if (keeps_unknown && anyNA(values)) values <- addNA(to_text(values))
      column("strata", label(part), values)
    }))
  }
  values <- evaluate(variable)
  if (is.matrix(values) && ncol(values) > 1) {
    endings <- colnames(values) %||% seq_len(ncol(values))
    return(matrix_columns(values, paste0(label(variable), endings)))
  }
  is_wrapped <- called(variable) %in% c("factor", "as.factor") && length(variable) == 2
  name <- label(if (is_wrapped) variable[[2]] else variable)
  role <- if (is.factor(values) || name %in% factors) "factors" else "covariates"
  list(column(role, name, values))
}

matrix_columns <- function(values, names) {
  lapply(seq_along(names), function(i) column("covariates", names[i], as.vector(values[, i])))
}

#' The intake knows no interactions, so R multiplies them out.
interaction_columns <- function(terms, term, parts, data, factors) {
  name <- attr(terms, "term.labels")[term]
  if ("strata" %in% vapply(parts, called, "")) {
    refuse("strata cannot be part of an interaction, as in `", name, "`")
  }
  for (each in intersect(all.vars(terms), names(Filter(is_labelled, data)))) {
    role <- if (each %in% factors) "factors" else "covariates"
    data[[each]] <- suppressWarnings(unlabel(column(role, each, data[[each]])))
  }
  for (each in intersect(factors, names(data))) data[[each]] <- as.factor(data[[each]])
  labels <- grep("^(survival::)?strata\\(", attr(terms, "term.labels"), invert = TRUE, value = TRUE)
  plain <- stats::terms(stats::reformulate(labels, env = environment(terms)), keep.order = TRUE)
  frame <- stats::model.frame(plain, data, na.action = stats::na.pass, drop.unused.levels = TRUE)
  design <- stats::model.matrix(plain, frame)
  own <- attr(design, "assign") == match(name, labels)
  matrix_columns(design[, own, drop = FALSE], colnames(design)[own])
}

#' The population that offsets stand for. log(x) gives x itself, which exp() would round.
offset_column <- function(offsets, evaluate) {
  if (length(offsets) == 1 && called(offsets[[1]]) == "log" && length(offsets[[1]]) == 2) {
    return(column("population", label(offsets[[1]][[2]]), evaluate(offsets[[1]][[2]])))
  }
  values <- lapply(offsets, function(offset) as_numbers(evaluate(offset), "offset"))
  column("population", "exp(offset)", exp(Reduce(`+`, values)))
}
