# Vectors whose class gives their numbers a meaning. They are read by their attributes, so it does
# not matter whether the package that made them is loaded.

#' The year of the library.
days_in_year <- 365.25

#' By the names of difftime, and by those of the units package.
days_in <- c(
  secs = 1 / 86400, mins = 1 / 1440, hours = 1 / 24, days = 1, weeks = 7,
  s = 1 / 86400, min = 1 / 1440, h = 1 / 24, d = 1, day = 1, week = 7,
  c(month = 1 / 12, months = 1 / 12, yr = 1, year = 1, years = 1) * days_in_year
)
metres_in <- c(m = 1, km = 1000, ft = 0.3048, US_survey_foot = 1200 / 3937, mi = 1609.344)

bare <- function(values) {
  attributes(values) <- NULL
  values
}

#' The name of the unit of a difftime, of lubridate's Duration or of the units package; or NULL.
unit_of <- function(values) {
  unit <- attr(values, "units", exact = TRUE)
  if (inherits(values, "units")) {
    paste(c(paste(unit$numerator, collapse = "*"), unit$denominator), collapse = "/")
  } else if (inherits(values, "difftime")) {
    unit
  } else if ("Duration" %in% oldClass(values)) {
    "secs"
  }
}

is_date <- function(values) {
  inherits(values, c("Date", "POSIXt"))
}

#' Days from 1970 by the dates' own clock, whatever its zone.
to_days <- function(dates) {
  if (inherits(dates, "Date")) {
    return(as.double(dates))
  }
  clock <- as.POSIXlt(dates)
  as.double(as.Date(clock)) + (clock$hour + (clock$min + clock$sec / 60) / 60) / 24
}

#' Values as they would be typed, in UTF-8 and without outer spaces. NA stays NA.
to_text <- function(values) {
  values <- as_plain(if (is_labelled(values)) bare(values) else values)
  texts <- as.character(values)
  if (is.numeric(values) && is.double(values)) {
    numbers <- bare(values)
    texts <- ifelse(numbers == round(numbers), sprintf("%.0f", numbers), sprintf("%.15g", numbers))
    texts <- as.character(texts)
  }
  if (!l10n_info()[["Latin-1"]]) {
    # In the C locale, R would spell out each byte of a file's UTF-8.
    unmarked <- Encoding(texts) == "unknown" & validUTF8(texts)
    texts[unmarked] <- iconv(texts[unmarked], "UTF-8", "UTF-8")
  }
  trimws(iconv(enc2utf8(texts), "UTF-8", "UTF-8", sub = "byte"))
}

#' zoo's months and quarters, and bit64's integers, as text.
as_plain <- function(values) {
  if (inherits(values, c("yearmon", "yearqtr"))) {
    n <- if (inherits(values, "yearmon")) 12 else 4
    steps <- round(bare(values) * n)
    texts <- sprintf(if (n == 12) "%.0f-%02.0f" else "%.0f-Q%.0f", steps %/% n, steps %% n + 1)
    return(replace(texts, is.na(steps), NA))
  }
  if (inherits(values, "integer64")) {
    return(getExportedValue("bit64", "as.character.integer64")(values))
  }
  values
}

# ---- haven's labels. The rules follow those by which the command reads Stata's and SPSS's files.

is_labelled <- function(values) {
  inherits(values, "haven_labelled")
}

#' SPSS's codes for missing values become NA.
without_missing_codes <- function(values) {
  if (!inherits(values, "haven_labelled_spss")) {
    return(values)
  }
  codes <- bare(values)
  range <- attr(values, "na_range") %||% c(NA, NA)
  codes[codes %in% attr(values, "na_values") | (codes >= range[1] & codes <= range[2])] <- NA
  attributes(codes) <- attributes(values)
  codes
}

#' A column for a formula to compute with. Without haven's methods, arithmetic would fail, or would
#' leave the labels on other numbers.
for_formulas <- function(values) {
  values <- without_missing_codes(values)
  if (is_labelled(values) && !isNamespaceLoaded("haven")) {
    oldClass(values) <- c("frailscan_labelled", "haven_labelled")
  }
  values
}

Ops.frailscan_labelled <- function(e1, e2) bare(NextMethod())

Math.frailscan_labelled <- function(x, ...) bare(NextMethod())

#' The `code` and the `label` of each value that occurs, and the place among them of each `row`.
read_labels <- function(values) {
  codes <- bare(without_missing_codes(values))
  code <- sort(unique(codes))
  labels <- attr(values, "labels", exact = TRUE)
  label <- to_text(names(labels))[match(code, labels)]
  list(code = code, label = label, row = match(codes, code))
}

#' A labelled column as its codes, or as categories that have the labels' names.
#' @param session Its `named` has the values that arguments name, and its `map` the units.
unlabel <- function(column, session = NULL) {
  found <- read_labels(column$values)
  code <- to_text(found$code)
  missing <- as.list(session$named$missing)
  if (!is.null(names(missing))) missing <- missing[names(missing) %in% c("", column$name)]
  is_missing <- code %in% unlist(missing) | found$label %in% unlist(missing)
  rows <- replace(found$row, found$row %in% which(is_missing), NA)
  words <- ifelse(is.na(found$label), code, found$label)
  if (!term_of(column$role) %in% c("numbers", "counts", "dates")) {
    words <- switch(column$role,
      unit = unit_words(code, words, session$map),
      event = , censored = event_words(column, code, words, session$named),
      words
    ) %||% code
    return(factor(words[rows], unique(words)))
  }
  # R's factors and Stata's encode renumber values, whose labels are then the real numbers.
  labels <- found$label[!is_missing]
  numbers <- suppressWarnings(as.double(found$label))
  if (!anyNA(numbers[!is_missing])) {
    if (any(numbers != found$code, na.rm = TRUE)) {
      raise_warning(session, "`", column$name, "` is read as the numbers that its labels give")
    }
    return(numbers[rows])
  }
  if (column$role == "covariates" && !anyNA(labels)) {
    return(factor(words[rows], unique(words)))
  }
  for (label in utils::head(labels[!is.na(labels)], 1)) {
    raise_warning(
      session, "`", column$name, "` is read as numbers, though one has the label ", quoted(label),
      ". If that is no measurement, list it in `missing`"
    )
  }
  found$code[rows]
}

#' The labels hold if the map has any of them, as ids or as its own labels, for another unit.
unit_words <- function(code, words, map) {
  ids <- c(map$ids, map$ids)[match(words, c(map$ids, map$id_labels))]
  if (any(ids != code, na.rm = TRUE)) ifelse(is.na(ids), words, ids)
}

censoring_words <- "^(alive|living|surviv|cens|no event)"

#' Each value of `event_value` and `competing` may be a code or a label.
event_words <- function(column, code, words, named) {
  wanted <- c(to_text(named$event_value), to_text(named$competing))
  for (both in intersect(wanted, intersect(code[code != words], words))) {
    refuse("`", column$name, "` has ", quoted(both), " as one value's code and another's label")
  }
  if (length(wanted) > 0) {
    return(ifelse(words %in% wanted, words, code))
  }
  if (all(tolower(words) %in% c("yes", "no", "true", "false", "0", "1"))) {
    return(words)
  }
  is_event <- code == (if (column$role == "event") "1" else "0")
  check_event_labels(column$name, words[is_event], words[!is_event])
}

check_event_labels <- function(name, of_events, of_others) {
  if (any(grepl(censoring_words, tolower(of_events)), tolower(of_others) %in% c("dead", "died"))) {
    refuse(
      "the labels of `", name, "` say the opposite of its codes. Give it as follow_up()'s ",
      "`event`, with the label that is the `event_value`"
    )
  }
}
