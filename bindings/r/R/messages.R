# The library's messages in R's words, and the progress bar.

#' Evaluates `code`, whose messages are to begin with `source`.
with_source <- function(session, source, code) {
  on.exit(session$source <- NULL)
  session$source <- source
  code
}

#' What is in backquotes is reworded, and any unit that is still a number. The user's own text is
#' passed over.
word_message <- function(message, session) {
  message <- iconv(message, "UTF-8", "UTF-8", sub = "?")
  terms <- gregexpr("\"[^\"`]*\"|`[^`]*`|\\bunit [0-9]+\\b", message, perl = TRUE)
  regmatches(message, terms) <- list(
    vapply(regmatches(message, terms)[[1]], word_term, "", ids = session$ids)
  )
  paste(c(session$source, message), collapse = ": ")
}

word_term <- function(term, ids) {
  if (grepl("^`?unit [0-9]+`?$", term)) {
    id <- ids[as.numeric(gsub("\\D", "", term)) + 1]
    return(if (is_string(id)) paste("unit", quoted(id)) else term)
  }
  own <- c("`map_id`" = "`id`", "`no_calibrate`" = "`calibrate = FALSE`")
  term <- if (term %in% names(own)) own[[term]] else sub("^`design=", "`kind=", term)
  term <- sub("^`missing=(.*)=([^=]*)`$", "`missing = list(\"\\1\" = \"\\2\")`", term)
  term <- sub("^`(\\w+)=([a-z][a-z_-]*)`$", "`\\1 = \"\\2\"`", term)
  sub("^`(\\w+)=", "`\\1 = ", term)
}

quoted <- function(texts) {
  paste0("\"", texts, "\"", collapse = ", ")
}

#' The first few of many.
few <- function(texts, most = 10) {
  paste0(quoted(utils::head(texts, most)), if (length(texts) > most) ", ...")
}

#' One line on the standard error, which work that ends within `delay` seconds never shows.
progress_bar <- function(delay = 0.5) {
  started <- proc.time()[["elapsed"]]
  width <- 0
  draw <- function(line) {
    cat("\r", formatC(line, width = -width), sep = "", file = stderr())
    width <<- nchar(line)
  }
  list(
    show = function(stage, done, total) {
      if (proc.time()[["elapsed"]] - started >= delay) draw(progress_line(stage, done, total))
    },
    wipe = function() {
      if (width > 0) cat("\r", strrep(" ", width), "\r", sep = "", file = stderr())
    }
  )
}

progress_line <- function(stage, done, total, cells = 30L) {
  if (total == 0) {
    return(stage)
  }
  filled <- floor(cells * min(done / total, 1))
  sprintf("%s [%-*s] %.0f/%.0f", stage, cells, strrep("=", filled), done, total)
}
