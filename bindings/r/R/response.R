# The left side of a formula, as columns with roles.

follow_up <- function(time = NULL, event = NULL, start = NULL, end = NULL, entry = NULL,
                      censored = NULL) {
  written <- as.list(match.call())[-1]
  given <- compact(mget(names(written), environment()))
  columns <- Map(column, names(given), lapply(written[names(given)], label), given)
  structure(unname(columns), class = "frailscan_follow_up")
}

#' The `columns` of the response, the `outcome` that they are, and any unit of `time` in days.
#' @param roles The names of what else was given.
read_response <- function(formula, data, given, roles) {
  if (length(formula) == 2) {
    if (!"date" %in% roles) refuse("the formula needs a response, unless each row has a `date`")
    return(list(outcome = "permutation"))
  }
  written <- formula[[2]]
  evaluate <- evaluator(formula, data)
  values <- evaluate(written)
  if (inherits(values, "frailscan_follow_up")) {
    return(list(columns = unclass(values), outcome = "survival"))
  }
  if (inherits(values, "Surv")) {
    check_status_kept(values, written, evaluate)
    time <- surv_scale(written, evaluate, if ("start" %in% roles) given$time_unit %||% "days")
    return(list(columns = surv_columns(values, written, given), outcome = "survival", time = time))
  }
  if (NCOL(values) == 2) {
    return(pair_response(values, written))
  }
  signs <- c(bernoulli = "controls", poisson = "population", permutation = "date")
  implied <- c(names(signs)[signs %in% roles], "gaussian")[1]
  outcome <- if (is.null(given$model)) implied else outcome_of(given$model)
  vector_response(values, label(written), outcome, any(signs[1:2] %in% roles))
}

pair_response <- function(values, written) {
  roles <- c("cases", "controls")
  names <- if (called(written) == "cbind" && length(written) == 3) lapply(written[-1], label)
  columns <- Map(column, roles, names %||% roles, list(values[, 1], values[, 2]))
  list(columns = unname(columns), outcome = "bernoulli")
}

#' As in glm, a lone response of a Bernoulli model says whether its row is a case.
vector_response <- function(values, name, outcome, has_denominator) {
  if (outcome %in% c("survival", "gaussian")) {
    return(list(columns = list(column("value", name, values)), outcome = "gaussian"))
  }
  columns <- list(column("cases", name, values))
  if (outcome == "bernoulli" && !has_denominator) {
    if (is.factor(values) || !all(bare(values) %in% c(0, 1, NA))) {
      refuse("a Bernoulli model needs cbind(cases, controls), or a response of 0 and 1")
    }
    columns <- Map(column, c("cases", "controls"), paste0(c("", "!"), name), list(
      bare(values), bare(values) == 0
    ))
  }
  list(columns = unname(columns), outcome = outcome)
}

surv_columns <- function(values, written, given) {
  type <- attr(values, "type")
  if (!type %in% c("right", "counting", "mright", "mcounting")) {
    refuse("a scan needs right-censored times, and this Surv object is of type ", quoted(type))
  }
  roles <- c(if (endsWith(type, "counting")) "entry", "time", "event")
  parts <- lapply(seq_along(roles), function(i) unclass(values)[, i])
  if (startsWith(type, "m")) {
    first <- attr(values, "inputAttributes")$event$levels[1] %||% "(censored)"
    states <- c(first, attr(values, "states"))
    parts[[length(roles)]] <- states[parts[[length(roles)]] + 1]
    choose_states(states, intersect(states[-1], parts[[length(roles)]]), given)
  } else {
    for (name in intersect(c("event_value", "competing"), names(given))) {
      refuse("`", name, "` needs a status that is a factor, or follow_up() in place of Surv()")
    }
  }
  unname(Map(column, roles, surv_names(written, roles), parts))
}

#' As in survival::finegray, the first level is censoring, the next is the event, and the others
#' compete with it. Their order is often just the alphabet's, so the user is told.
choose_states <- function(states, occurring, given) {
  events <- given$event_value %||% setdiff(states[-1], given$competing)[1]
  if (!is.atomic(events) || !all(events %in% states)) {
    refuse("`event_value` must be among the states ", few(states))
  }
  if (states[1] %in% events && is.null(given$competing)) {
    refuse("Surv() takes ", quoted(states[1]), " for censoring. Name any `competing` states too")
  }
  competing <- given$competing %||% setdiff(occurring, events)
  censoring <- setdiff(states[states %in% c(states[1], occurring)], c(events, competing))
  is_plain <- grepl(paste0(censoring_words, "|^0$|^\\(cens"), tolower(censoring))
  is_settled <- all(is_plain) || !is.null(given$competing) && length(censoring) == 1
  if (is.null(given$event_value) || !is_settled) {
    message(
      "By the order of the status's levels, ", quoted(censoring), " is censoring and ",
      quoted(events), " is the event", if (length(competing) > 0) "; competing: ",
      if (length(competing) > 0) quoted(competing),
      ". `event_value` and `competing` together confirm or change that."
    )
  }
  given$event_value <- events
  given$competing <- competing
}

#' The times and the status of Surv() as they were written, if it was called here.
surv_arguments <- function(written) {
  parts <- if (called(written) == "Surv") as.list(match.call(Surv, written))
  compact(parts[c("time", "time2", "event")])
}

#' Of a status of 0, 1 and 2, Surv() makes the zeros NA and the ones censored, and only warns.
check_status_kept <- function(values, written, evaluate) {
  parts <- surv_arguments(written)
  if (length(parts) > 1 && attr(values, "type") %in% c("right", "counting")) {
    status <- parts[[length(parts)]]
    codes <- evaluate(status)
    is_event <- unclass(values)[, "status"] == 1
    if (any(is.na(is_event) & !is.na(codes))) {
      refuse(
        "Surv() cannot read `", label(status), "`, which is neither 0 and 1 nor 1 and 2. Use ",
        "follow_up() in its place, with `event_value` and any `competing` or `missing`"
      )
    }
    if (is_labelled(codes)) {
      found <- read_labels(codes)
      words <- function(rows) found$label[unique(found$row[which(rows)])]
      check_event_labels(label(status), words(is_event), words(!is_event))
    }
  }
}

#' Surv() strips durations of their unit. Gives the days in it, or NULL for bare numbers.
#' @param expected The unit that the library will take them to have, if that matters.
surv_scale <- function(written, evaluate, expected) {
  scale <- if (is_string(expected)) days_in[expected]
  for (part in utils::head(surv_arguments(written), max(1, length(surv_arguments(written)) - 1))) {
    for (unit in unit_of(evaluate(part))) {
      scale <- scale %||% days_in[unit]
      if (!isTRUE(days_in[unit] == scale)) {
        refuse(
          "Surv() forgets that `", label(part), "` is in ", unit, ". Use follow_up() in its ",
          "place, and leave out `time_unit`"
        )
      }
    }
  }
  scale
}

surv_names <- function(written, roles) {
  parts <- surv_arguments(written)
  if (length(parts) == length(roles)) vapply(parts, label, "") else roles
}
