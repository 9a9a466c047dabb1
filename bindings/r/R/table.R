# Columns and data frames as the library's tables. Every rule about their values is its own.

#' @param role The setting that names it.
#' @param name How messages and coefficients refer to it.
column <- function(role, name, values) {
  list(role = role, name = name, values = values)
}

#' What a role's values are: "codes", "numbers", "counts" or "dates"; or else "none".
term_of <- function(role) {
  terms <- constants("TERM_")
  names(terms)[terms == .Call(c_term, role)]
}

time_roles <- c("time", "entry", "age")

fields <- function(columns, field) {
  vapply(columns, `[[`, "", field)
}

values_of <- function(columns, role) {
  Find(function(column) column$role == role, columns)$values
}

#' The column that an argument gives: by its name in `frame`, or as the values themselves.
find_column <- function(frame, role, given, frame_name = "`data`") {
  if (!is_string(given)) {
    return(column(role, role, given))
  }
  if (!given %in% names(frame)) {
    refuse(
      "`", role, "`: ", frame_name, " has no column ", quoted(given), ", only ", few(names(frame))
    )
  }
  column(role, given, .subset2(frame, given))
}

#' The same for an argument that names several.
find_columns <- function(frame, role, given) {
  if (!is.null(given) && (!is.character(given) || anyNA(given))) {
    refuse("`", role, "` must be names of columns")
  }
  lapply(unname(given), find_column, frame = frame, role = role)
}

#' A whole data frame, among whose columns the library chooses.
#' @param known Columns whose roles hold for those of the same name here.
add_frame <- function(session, table, frame, known = list(), role = NULL) {
  rows <- attr(frame, "row.names")
  is_vector <- function(cells) is_date(cells) || is.atomic(cells) && NCOL(cells) == 1
  frame <- Filter(is_vector, unclass(frame))
  roles <- fields(known, "role")[match(names(frame), fields(known, "name"))]
  roles <- role %||% ifelse(is.na(roles), names(frame), roles)
  add_table(session, table, rows, Map(column, roles, names(frame), frame))
}

#' @param rows The data frame's row names, by which messages are to call the rows.
#' @param strict Whether the library is to refuse, rather than leave out, rows that lack a value.
add_table <- function(session, table, rows, columns, strict = isTRUE(session$strict)) {
  describe(session, table, NULL, "typed", "yes")
  if (strict) describe(session, table, NULL, "strict", "yes")
  if (identical(rows, seq_along(rows))) {
    describe(session, table, NULL, "first_row", "1")
  } else {
    add_cells(session, table, NULL, rows)
  }
  for (each in columns) add_column(session, table, each, length(rows))
}

add_column <- function(session, table, column, n_rows) {
  name <- to_text(column$name)
  values <- plain_vector(column, n_rows, session)
  term <- term_of(column$role)
  days <- unname(days_in[unit_of(values)])
  # A measurement in `units` stays in its own, so that its coefficient is by that unit.
  is_duration <- column$role %in% time_roles || term != "codes" && !inherits(values, "units")
  if (isTRUE(days > 0) && is_duration) {
    describe(session, table, name, "duration", "days")
    values <- if (days < 1) bare(values) / round(1 / days) else bare(values) * days
  } else if (is_date(values) && term %in% c("dates", "numbers")) {
    if (term == "dates") describe(session, table, name, "calendar", "yes")
    values <- to_days(values)
  } else if (is.logical(values) && term %in% c("numbers", "counts")) {
    values <- as.double(values)
  } else if (is.factor(values)) {
    describe(session, table, name, "ordered", "yes")
    values <- name_unknown_level(values, column$role)
  }
  add_cells(session, table, name, values)
}

#' addNA() makes a category of the unknown.
name_unknown_level <- function(values, role) {
  if (anyNA(levels(values)) && role %in% c("covariates", "factors", "strata")) {
    attr(values, "levels")[is.na(levels(values))] <- "(NA)"
  }
  values
}

add_cells <- function(session, table, name, values) {
  if (is.numeric(values)) {
    .Call(c_add_column, session$handle, table, name, as.double(bare(values)), NULL)
  } else {
    coded <- to_codes(values)
    .Call(c_add_column, session$handle, table, name, coded$codes, coded$labels)
  }
}

#' The column's values, unless they would be misread.
plain_vector <- function(column, n_rows, session = NULL) {
  values <- column$values
  if (inherits(values, "POSIXlt")) values <- as.POSIXct(values)
  check_vector(values, column, n_rows)
  if (is_labelled(values)) values <- unlabel(column, session)
  if (inherits(values, "integer64") && term_of(column$role) %in% c("numbers", "counts")) {
    values <- as.double(as_plain(values))
  }
  if (!is.null(dim(values))) attr(values, "dim") <- NULL
  as_plain(values)
}

check_vector <- function(values, column, n_rows) {
  wrong <- function(...) refuse("`", column$name, "` ", ...)
  for (class in intersect(oldClass(values), c("Period", "Interval", "times", "date", "ITime"))) {
    wrong("is of the class ", class, ": convert it to a Date, a difftime or a number")
  }
  if (!typeof(values) %in% c("logical", "integer", "double", "character") || NCOL(values) != 1) {
    wrong("must be a vector of numbers, text or dates")
  }
  if (length(values) != n_rows) wrong("has ", length(values), " values, for ", n_rows, " rows")
  if (column$role %in% time_roles) {
    if (is_date(values)) wrong("holds dates, which go in follow_up(start = , end = )")
    for (unit in setdiff(unit_of(values), names(days_in))) wrong("is in ", unit, ", not in time")
  }
}

#' Labels, and for each row the number of its label from 0, or -1 if it is NA.
to_codes <- function(values) {
  distinct <- if (is.factor(values)) levels(values) else unique(values)
  distinct <- distinct[!is.na(distinct)]
  list(codes = match(values, distinct, nomatch = 0L) - 1L, labels = to_text(distinct))
}
