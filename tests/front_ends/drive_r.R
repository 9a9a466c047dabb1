# The R package. See test_settings.py for what a driver does.
suppressPackageStartupMessages(library(frailscan))
arguments <- commandArgs(TRUE)

as_argument <- function(name, text) {
  if (endsWith(text, ".csv")) {
    frame <- read.csv(text, check.names = FALSE)
    return(if (name == "curves") setNames(list(frame), sub(".csv", "", text)) else frame)
  }
  if (name == "suppress") {
    return(type.convert(text, as.is = TRUE))
  }
  if (name %in% c("cuts", "ellipses", "cluster", "fake_cluster", "region")) {
    return(strsplit(text, ",")[[1]])
  }
  text
}

as_json <- function(numbers) {
  paste0("[", toString(sprintf("%.17g", numbers)), "]")
}

run <- function(task, settings) {
  settings <- Map(as_argument, names(settings), settings)
  if (task == "scan") {
    return(report(do.call(frailscan, settings), format = "json"))
  }
  if (task == "simulate") {
    drawn <- simulate(do.call(frailscan_design, settings))
    return(as_json(drawn[[intersect(names(drawn), c("time", "cases", "value"))[1]]]))
  }
  design <- frailscan_design(settings$map)
  study <- do.call(power_study, c(list(design), settings[names(settings) != "map"]))
  as_json(study$outcomes$p_value)
}

cases <- strsplit(readLines(arguments[1]), "\t")
for (number in seq_along(cases)) {
  pairs <- cases[[number]][-1]
  settings <- setNames(sub("^[^=]*=", "", pairs), sub("=.*", "", pairs))
  answer <- tryCatch(
    suppressWarnings(run(cases[[number]][1], settings)),
    frailscan_error = function(error) paste("refused:", conditionMessage(error))
  )
  cat(answer, file = file.path(arguments[2], number))
}
