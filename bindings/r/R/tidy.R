# tidy() and augment(). The package has generics of its own, so that it needs no other package, and
# registers its methods with those of the generics package too, which broom uses.

#' Whether `x` is for the generics package, whose functions ours may be masking.
is_for_generics <- function(x) {
  !inherits(x, c("frailscan", "frailscan_study")) && isNamespaceLoaded("generics")
}

tidy <- function(x, ...) {
  if (is_for_generics(x)) getExportedValue("generics", "tidy")(x, ...) else UseMethod("tidy")
}

augment <- function(x, ...) {
  if (is_for_generics(x)) getExportedValue("generics", "augment")(x, ...) else UseMethod("augment")
}

tidy.frailscan <- function(x, component = "clusters", ...) {
  x[[one_of(component, "component", c("clusters", "coefficients", "units"))]]
}

tidy.frailscan_study <- function(x, ...) {
  summary(x, ...)
}

augment.frailscan <- function(x, data = NULL, unit = x[["unit"]], ...) {
  rows <- seq_len(nrow(x$units))
  if (is.null(data)) {
    data <- x$map$table
  } else {
    if (!is.data.frame(data)) refuse("`data` must be a data frame")
    session <- open_session()
    on.exit(close_session(session))
    rows <- find_units(session, x$map, find_column(data, "unit", unit)$values)
    if (length(rows) != nrow(data)) refuse("`unit` must have an id for each row of `data`")
  }
  values <- x$units[-1]
  values$significant <- x$clusters[["significant"]][values$cluster]
  for (name in names(values)) data[[paste0(".", name)]] <- values[[name]][rows]
  data
}
