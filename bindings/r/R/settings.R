# The user's arguments as the library's settings. Their names, bounds and rules are its own.

`%||%` <- function(value, default) if (is.null(value)) default else value

#' Leaves out the elements that are NULL.
compact <- function(values) {
  Filter(Negate(is.null), values)
}

is_string <- function(value) {
  is.character(value) && length(value) == 1 && !is.na(value)
}

one_of <- function(value, name, words) {
  if (!is_string(value) || !value %in% words) {
    refuse("`", name, "` must be one of ", quoted(words))
  }
  value
}

as_switch <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) refuse("`", name, "` must be TRUE or FALSE")
  isTRUE(value)
}

as_numbers <- function(values, name) {
  if (!is.numeric(values)) refuse("`", name, "` must be numbers")
  as.double(values)
}

as_count <- function(value, name, least = 0) {
  is_count <- is.numeric(value) && isTRUE(value == round(value) & value >= least & value < 2^31)
  if (!is_count) refuse("`", name, "` must be one whole number, of ", least, " or more")
  as.integer(value)
}

#' The arguments in `...`, as an environment: its `$` does not match names in part.
gather <- function(given) {
  if (length(given) > 0 && (is.null(names(given)) || !all(nzchar(names(given))))) {
    refuse("every further argument needs a name")
  }
  for (name in names(given)[duplicated(names(given))]) refuse("`", name, "` is given twice")
  list2env(compact(given), parent = emptyenv())
}

#' Those of `names` that were given, as a list. They are then no longer among the `given`.
take <- function(given, names) {
  taken <- mget(names[names %in% names(given)], given)
  rm(list = as.character(names(taken)), envir = given)
  taken
}

#' Respells the arguments that R has in a form of its own.
respell <- function(given) {
  own <- take(given, c("calibrate", "normal_covariates", "binary_covariates"))
  if (!is.null(own$calibrate)) given$no_calibrate <- !as_switch(own$calibrate, "calibrate")
  for (name in setdiff(names(own), "calibrate")) {
    if (length(own[[name]]) > 0 && is.null(names(own[[name]]))) {
      refuse("`", name, "` must be coefficients with names, as in c(age = 0.3)")
    }
    given[[sub("s$", "", name)]] <- own[[name]]
  }
  if (!is.null(given$ellipses)) given$shape <- given$shape %||% "ellipses"
  if (is.list(given$windows) && !is.data.frame(given$windows)) {
    given$windows <- window_frame(given$windows)
  }
}

#' Windows with no names are numbered from 0, as the library numbers them.
window_frame <- function(windows) {
  if (length(windows) == 0 || !all(vapply(windows, is.atomic, NA) & lengths(windows) > 0)) {
    refuse("`windows` must be a list of vectors of ids")
  }
  units <- unlist(lapply(windows, to_text), use.names = FALSE)
  names <- if (is.null(names(windows))) seq_along(windows) - 1 else element_names(windows)
  data.frame(window = rep(names, lengths(windows)), unit = units)
}

#' A list's names, or else its elements' numbers; no two alike.
element_names <- function(values) {
  names <- names(values) %||% character(length(values))
  make.unique(to_text(ifelse(nzchar(names), names, seq_along(values))))
}

#' Gives the library each of the arguments.
#' @param scales The days in the data's unit of `time`, and the metres in the map's of `distance`.
#' @param columns The data's, whose names further tables may share.
forward <- function(session, given, scales = list(), columns = list()) {
  respell(given)
  for (name in sort(names(given))) {
    setting <- catalogue("settings")[[name]]
    value <- given[[name]]
    if (is.null(setting) || setting$command_only) {
      .Call(c_set, session$handle, name, "") # which says why not
    } else if (is.data.frame(value) && setting$type != "tables") {
      add_frame(session, name, value, columns)
    } else if (setting$type %in% c("table", "tables")) {
      add_frames(session, setting, value, columns)
    } else {
      .Call(c_set, session$handle, name, setting_items(setting, in_scale(setting, value, scales)))
    }
  }
}

add_frames <- function(session, setting, frames, columns) {
  if (setting$type == "table") refuse("`", setting$name, "` must be a data frame")
  if (!is.list(frames) || is.null(names(frames)) || !all(vapply(frames, is.data.frame, NA))) {
    refuse("`", setting$name, "` must be a list of data frames with names, as in list(ozone = o3)")
  }
  keys <- paste0(setting$name, ":", element_names(frames))
  for (i in seq_along(frames)) add_frame(session, keys[i], frames[[i]], columns)
}

#' A value as the flag would take it, item by item.
setting_items <- function(setting, value) {
  if (setting$type == "switch" && !is_string(value)) {
    return(if (as_switch(value, setting$name)) "yes" else "no")
  }
  parts <- if (is.list(value) && setting$type %in% c("list", "texts")) value else list(value)
  if (!all(vapply(parts, function(part) is.atomic(part) && !anyNA(part), NA))) {
    refuse("`", setting$name, "` must be values other than NA")
  }
  # Ids and codes are spelled as those in a column are.
  are_names <- setting$type %in% c("units", "list") && setting$form == "A,B"
  items <- as.character(unlist(lapply(parts, if (are_names) to_text else to_numerals)))
  complete_items(setting, value, items)
}

complete_items <- function(setting, value, items) {
  sign <- switch(setting$name, ellipses = ":", missing = "=", if (setting$type == "texts") "=")
  if (!is.null(sign) && !is.null(names(value))) {
    keys <- to_text(rep(names(value), lengths(value)))
    items <- paste0(keys, ifelse(nzchar(keys), sign, ""), items)
  }
  if (!is.numeric(value) || length(value) != 1) {
    return(if (setting$name == "missing") items[nzchar(items)] else items)
  }
  # One number holds both outside a design's region and in it.
  is_pair <- grepl("^(\\w+),\\1$", setting$form)
  if (setting$type == "bytes") paste0(items, "B") else rep(items, 1 + is_pair)
}

#' Numbers with all their digits. A huge one stands for infinity, which no flag takes.
to_numerals <- function(values) {
  texts <- to_text(values)
  if (is.double(values) && !is.object(values)) {
    values <- pmax(pmin(values, 1e308), -1e308)
    is_long <- as.double(texts) != values | abs(values) > 2^64
    texts[is_long] <- sprintf("%.17g", values[is_long])
  }
  texts
}

#' A duration or a length as a number in the unit of the data or of the map.
in_scale <- function(setting, value, scales) {
  unit <- unit_of(value)
  if (is.null(unit)) {
    return(value)
  }
  size <- switch(sub(",.*", "", setting$form),
    TIME = ,
    T1 = days_in[unit] / (scales$time %||% NA),
    DISTANCE = metres_in[unit] / (scales$distance %||% NA)
  )
  if (!isTRUE(size > 0)) {
    refuse(
      "`", setting$name, "` is in ", unit, ", which cannot be converted to the unit of the data ",
      "or the map. Give a plain number in that unit"
    )
  }
  bare(value) * unname(size)
}
