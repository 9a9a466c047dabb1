# The presenter: a result as a page, JSON, CSV, GeoJSON or a table.

report <- function(x, path = NULL, format = NULL, title = NULL, suppress = x[["suppress"]]) {
  if (!inherits(x, "frailscan")) refuse("`x` must be a result of frailscan()")
  if (!is.null(path) && !is_string(path)) refuse("`path` must be the name of a file")
  if (!is.null(title) && !is_string(title)) refuse("`title` must be one string")
  format <- one_of(format %||% format_of(path), "format", report_formats)
  session <- open_session(x$map)
  on.exit(close_session(session))
  .Call(c_load, session$handle, x$saved)
  if (!is.null(title)) .Call(c_label, session$handle, "title", to_json(title))
  if (format %in% c("html", "geojson") && !is.null(x$map$rings)) add_polygons(session, x$map)
  text <- render(session, format, suppress)
  if (is.null(path)) {
    return(text)
  }
  write_report(path, text)
}

write_report <- function(path, text) {
  if (!dir.exists(dirname(path))) refuse("`path`: there is no folder ", quoted(dirname(path)))
  # R only warns of a full disk.
  problem <- tryCatch(replace_file(path, charToRaw(text)), warning = identity, error = identity)
  if (inherits(problem, "condition")) {
    refuse("`path`: cannot write ", quoted(path), ": ", conditionMessage(problem))
  }
  invisible(path)
}

report_formats <- c("html", "json", "csv", "geojson", "table")

render <- function(session, format, suppress = NULL) {
  least <- as_count(suppress %||% 0, "suppress")
  .Call(c_render, session$handle, constants("FORMAT_")[[format]], least)
}

format_of <- function(path) {
  by_ending <- c(json = "json", csv = "csv", geojson = "geojson", txt = "table")
  c(by_ending[names(by_ending) %in% tolower(sub(".*\\.", "", path))], "html")[[1]]
}

#' The old file stays until the new one is whole. A device or a pipe, which has no size, is written
#' as it is.
replace_file <- function(path, bytes) {
  target <- normalizePath(path, mustWork = FALSE)
  if (grepl("^/dev/(std|fd/)", path)) {
    return(write_bytes(path, bytes))
  }
  if (isTRUE(file.size(target) == 0)) {
    on.exit(if (!file.size(target) %in% c(0, length(bytes))) file.create(target))
    return(write_bytes(target, bytes))
  }
  if (file.exists(target) && file.access(target, 2) != 0) stop("it is read-only")
  draft <- tempfile(".frailscan", dirname(target))
  on.exit(unlink(draft))
  write_bytes(draft, bytes)
  if (file.exists(target)) Sys.chmod(draft, file.mode(target), use_umask = FALSE)
  file.rename(draft, target)
}

write_bytes <- function(path, bytes) {
  connection <- file(path, "wb", raw = TRUE)
  on.exit(close(connection))
  writeBin(bytes, connection)
}

to_json <- function(value) {
  if (length(value) != 1) {
    return(paste0("[", paste(vapply(value, to_json, ""), collapse = ","), "]"))
  }
  if (!is.character(value)) {
    return(tolower(to_numerals(value)))
  }
  quoted(gsub("[\001-\037]", " ", gsub("([\"\\\\])", "\\\\\\1", to_text(value))))
}
