# The compiled library: its constants, its catalogue, and its tie to Matrix.

#' The number of one of the library's enumerators, named without FRAILSCAN_.
#' @param name A string, such as "FRAILTY_CAR".
constant <- function(name) {
  .Call(c_constants)[[name]]
}

#' The enumerators that begin with `prefix`, named by the rest in lower case.
constants <- function(prefix) {
  all <- .Call(c_constants)
  found <- all[startsWith(names(all), prefix)]
  stats::setNames(found, tolower(substring(names(found), nchar(prefix) + 1)))
}

#' The library's "settings", "models" or result "values", by name.
catalogue <- local({
  parts <- list()
  function(part) {
    if (is.null(parts[[part]])) {
      session <- open_session()
      on.exit(close_session(session))
      rows <- read_json(session, .Call(c_catalogue, session$handle, part))
      parts[[part]] <<- stats::setNames(rows, vapply(rows, `[[`, "", 1))
    }
    parts[[part]]
  }
})

#' The names of the settings whose `field` in the catalogue has any of these values.
settings_with <- function(field, values) {
  names(Filter(function(setting) any(setting[[field]] %in% values), catalogue("settings")))
}

has_trait <- function(model, trait) {
  trait %in% catalogue("models")[[model]]$traits
}

#' The kind of data that a model takes, as designs name it; or else "permutation".
outcome_of <- function(model) {
  trait <- catalogue("models")[[model]]$traits[1]
  switch(trait, values = "gaussian", cases = "permutation", trait)
}

#' The first model in the catalogue that takes such data.
default_model <- function(outcome) {
  Find(function(model) outcome_of(model) == outcome, names(catalogue("models")))
}

#' Matrix numbers the layouts of CHOLMOD's structures from its version 1.6-2 on.
matrix_abi <- function() {
  version <- get0("Matrix.Version", asNamespace("Matrix"), inherits = FALSE)
  if (is.null(version)) "0" else format(version()$abi)
}

# This runs as the package is installed.
compiled_matrix_abi <- matrix_abi()

.onLoad <- function(libname, pkgname) {
  if (matrix_abi() != compiled_matrix_abi) {
    stop("frailscan was compiled for another version of Matrix; install frailscan again")
  }
}
