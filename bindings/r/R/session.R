# Sessions: how calls reach the library, and how its progress, warnings and failures reach R.
# src/session.c calls the hooks.

#' A session for one piece of work, to be closed on exit.
#'
#' It is an environment. `ids` and `source` say how to word the library's messages, and `warnings`
#' has those that were raised.
#' @param progress TRUE, FALSE, or a function of stage, done and total. An error in it stops the
#'   library's call, and is then raised.
#' @param lenient Whether a setting that has no effect only draws a warning.
open_session <- function(map = NULL, progress = FALSE, lenient = TRUE) {
  bar <- if (!is.function(progress) && as_switch(progress, "progress")) progress_bar()
  session <- list2env(list(ids = map$ids, warnings = as.character(map$warnings), wipe = bar$wipe))
  add_hooks(session, if (is.function(progress)) progress else bar$show)
  session$handle <- .Call(c_open, session)
  if (lenient) describe(session, NULL, NULL, "lenient", "yes")
  session
}

close_session <- function(session) {
  if (!is.null(session$wipe)) session$wipe()
  .Call(c_close, session$handle)
}

describe <- function(session, table, column, fact, value) {
  .Call(c_describe, session$handle, table, column, fact, value)
}

#' Arrays of strings become character vectors, and null becomes NA.
read_json <- function(session, text) {
  simplify <- function(value) {
    if (!is.list(value)) {
      return(value)
    }
    is_array <- length(value) > 0 && is.null(names(value))
    if (is_array && all(vapply(value, is.character, NA))) unlist(value) else lapply(value, simplify)
  }
  simplify(.Call(c_read_json, session$handle, text))
}

#' An error or interrupt during a call is held until the library has wound up and returned.
add_hooks <- function(session, progress) {
  force(progress)
  held <- NULL
  hold <- function(condition) {
    held <<- condition
    FALSE
  }
  session$on_progress <- function(stage, done, total) {
    tryCatch({
      .Call(c_check_interrupt)
      if (!is.null(progress)) progress(stage, done, total)
      TRUE
    }, error = hold, interrupt = hold)
  }
  session$on_return <- function(warnings, failure, message) {
    for (text in warnings) raise_warning(session, word_message(text, session))
    if (identical(failure, "cancelled")) raise_again(held)
    if (!is.null(failure)) stop(package_error(failure, word_message(message, session)))
  }
}

#' @param cause The condition that cancelled a call; NULL if R jumped without one that we caught.
raise_again <- function(cause) {
  if (inherits(cause, "error")) {
    stop(cause)
  }
  signalCondition(structure(list(), class = c("interrupt", "condition")))
  invokeRestart("abort")
}

#' @param status The library's name for it, such as "bad data".
package_error <- function(status, message) {
  errorCondition(
    message,
    class = c(paste0("frailscan_", gsub(" ", "_", status)), "frailscan_error")
  )
}

refuse <- function(...) {
  stop(package_error("bad argument", paste0(...)))
}

#' Each is raised once. `session` may be NULL.
raise_warning <- function(session, ...) {
  message <- paste0(...)
  if (!message %in% session$warnings) {
    if (!is.null(session)) session$warnings <- c(session$warnings, message)
    warning(warningCondition(message, class = "frailscan_warning"))
  }
}
