# Life tables: data frames, whose layout the library finds, and survival's ratetable.

#' @param given A list of `life_table`, which may be several, and `life_table_by`, whose names are
#'   the table's for those of the patients' columns.
add_life_tables <- function(session, given) {
  tables <- given[["life_table"]]
  if (!is.null(tables) && (is.data.frame(tables) || !is.list(tables))) tables <- list(tables)
  if (identical(tables, list())) tables <- list(NULL)
  keys <- paste0("life_table", if (length(tables) > 1) paste0(":", element_names(tables)))
  for (i in seq_along(tables)) {
    frame <- tables[[i]]
    if (inherits(frame, "ratetable")) frame <- ratetable_frame(frame, session)
    if (!is.data.frame(frame)) {
      refuse("`life_table` must be a ratetable, a data frame, or a list of data frames")
    }
    # read.csv puts an X before Stata's _age, and before a year or an age.
    names(frame) <- sub("^X(?=[_0-9])", "", names(frame), perl = TRUE)
    shared <- match(tolower(names(frame)), tolower(names(given$life_table_by)), incomparables = "")
    names(frame)[!is.na(shared)] <- given$life_table_by[shared[!is.na(shared)]]
    add_frame(session, keys[i], frame, role = "column")
    for (name in setdiff(names(tables)[i], "")) describe(session, keys[i], NULL, "sheet_name", name)
  }
}

dimension_names <- function(table) {
  attr(table, "dimid") %||% names(dimnames(table))
}

#' A row for each group, each year of age and each calendar year. A ratetable's cells may be wider.
ratetable_frame <- function(table, session = NULL) {
  names <- dimension_names(table)
  cuts <- stats::setNames(attr(table, "cutpoints"), names)
  if (!setequal(names(compact(cuts)), c("age", "year"))) {
    refuse("a ratetable must go by age and year, and otherwise only by categories")
  }
  # Older ratetables count their days from 1960.
  if (!is_date(cuts$year)) cuts$year <- as.Date(as.double(bare(cuts$year)), origin = "1960-01-01")
  dates <- as.POSIXlt(cuts$year)
  starts <- list(age = round(cuts$age / days_in_year), year = dates$year + 1900)
  if (anyDuplicated(starts$age) || anyDuplicated(starts$year)) {
    refuse("a ratetable must have its ages in days, and cells of at least a year")
  }
  if (any(dates$yday > 0)) {
    raise_warning(session, "the ratetable's years are moved to begin on 1 January, not as cut")
  }
  # Tables differ in the length of their year, which adds up to a month by the age of 110.
  if (any(abs(cuts$age - starts$age * days_in_year) > 31)) {
    raise_warning(session, "the ratetable's ages are moved to begin on the nearest birthday")
  }
  levels <- stats::setNames(dimnames(table), names)
  cells <- lapply(levels, seq_along)
  for (name in names(starts)) {
    levels[[name]] <- seq(min(starts[[name]]), max(starts[[name]]))
    cells[[name]] <- findInterval(levels[[name]], starts[[name]])
  }
  frame <- expand.grid(levels, KEEP.OUT.ATTRS = FALSE, stringsAsFactors = FALSE)
  frame$rate <- days_in_year * unclass(table)[as.matrix(expand.grid(cells))]
  frame
}
