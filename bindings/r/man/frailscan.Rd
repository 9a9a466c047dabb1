\name{frailscan}
\alias{frailscan}
\title{Scan a Map for Clusters}
\description{
  Finds the groups of neighbouring units where survival, a rate or a measurement differs most from
  the rest of the map, and tests them by Monte Carlo replicates.
}
\usage{
frailscan(formula = NULL, data, map = data, unit = "unit", model = NULL, ...,
          family = NULL, offset = NULL, subset = NULL,
          na.action = getOption("na.action"), suppress = NULL,
          progress = interactive())
}
\arguments{
  \item{formula}{the outcome, and what to adjust for. See \sQuote{Formulas}. Without one, further
    arguments such as \code{time} and \code{covariates} name the columns.}
  \item{data}{a data frame.}
  \item{map}{a \code{\link{frailscan_map}}, or anything that it takes. Its ids are in the column
    that \code{id} names, or else in one named as \code{unit} is, or \code{id} or \code{unit}. If
    \code{data} is its own map and has no column of units, each row is a unit.}
  \item{unit}{the name of the column with each row's unit, or those ids themselves.}
  \item{model}{the name of a model. See \sQuote{Formulas}.}
  \item{\dots}{the arguments of \code{\link{frailscan_map}}, and the \link{frailscan-options} of
    the data, the model and the scan.}
  \item{family, offset, subset}{as in \code{\link{glm}}. The family is \code{poisson},
    \code{binomial} or \code{gaussian}, and only chooses the default model.}
  \item{na.action}{\code{na.omit} leaves out the rows that lack a value, with a warning.
    \code{na.fail} refuses them, and also counts with several rows for a unit or none, which are
    otherwise added up or taken as empty, with a warning.}
  \item{suppress}{a number such as 5. The result's frames, plots and reports then withhold each
    count from 1 to one below it, and all that would give one away.}
  \item{progress}{whether to draw a progress bar; or a function of the stage, the steps done and
    their total.}
}
\section{Formulas}{
  The response chooses the family of models. The first of each is the default.
  \describe{
    \item{\code{Surv(time, status)}, or \code{\link{follow_up}(\dots)}}{\code{"frailty"},
      \code{"cox"}, \code{"exponential"}, \code{"weibull"}, \code{"log-weibull"} and
      \code{"generalized"}. \code{Surv(entry, time, status)} is delayed entry; each row counts as
      a patient. A status that is a factor gives competing events: its first level is censoring,
      its second is the event and the rest compete with it, unless \code{event_value} and
      \code{competing} say otherwise. The hazard of Fine and Gray is then scanned.}
    \item{\code{cases}, with \code{offset(log(population))}}{\code{"poisson"} and
      \code{"poisson-frailty"}.}
    \item{\code{cbind(cases, controls)}}{\code{"bernoulli"} and \code{"bernoulli-frailty"}, which
      also take a response of 0 and 1.}
    \item{any other numbers}{\code{"gaussian"}, \code{"distribution-free"}, \code{"sar"} and
      \code{"sar-distribution-free"}.}
    \item{\code{cases} alone, or no response, with a \code{date}}{\code{"permutation"}.}
  }
  Only the frailty and SAR models allow for units that differ by chance. The others raise false
  alarms where units do.

  Covariates may be transformed and may interact. A factor, or text, becomes an indicator for each
  category but the first, whatever its contrasts. \code{strata(a, b)} gives survival a baseline
  hazard for each stratum, and standardises counts.
}
\section{Columns and arguments that carry a meaning}{
  A column is given by its name in \code{data}, or as a vector.
  \describe{
    \item{Dates}{are a \code{Date}, text, or \pkg{zoo}'s months and quarters. A \code{POSIXct} has
      the day of its own time zone.}
    \item{Durations}{are a \code{difftime}, or have a unit of time from \pkg{units}. A column of
      times is read in days, and one of ages in years; but \code{Surv} keeps the bare numbers.
      An argument such as \code{horizon} is converted to the unit of the times, and a
      length such as \code{max_radius} to that of the map. If that is unknown, it is refused.}
    \item{Factors}{keep the order of their levels. A level that is \code{NA}, as from
      \code{\link{addNA}} or \code{strata(na.group = TRUE)}, is a category.}
    \item{\pkg{haven}'s labels}{make a covariate categories if every value has one.
      \code{event_value} and \code{missing} take a code or a label, and SPSS's codes for missing
      values are missing.}
  }
}
\value{
  An object of class \code{frailscan}, with \link[=frailscan-methods]{methods} and a
  \code{\link{report}}. It can be saved by \code{saveRDS}, and is then as confidential as the data,
  even with \code{suppress}.
  \item{clusters}{a row for each cluster, best first. Act on \code{p_calibrated} where there is one,
    as \code{significant} does. \code{direction} is \code{"high"} for a higher risk, so shorter
    survival. A frailty model's \code{effect} has an interval that allows for the search; that of
    \code{hazard_ratio} does not.}
  \item{checks}{a row for each check of what the verdict assumes: its \code{name}, whether it
    \code{passed}, and its figures. \code{print} shows them if one has failed.}
  \item{members}{the ids of each cluster's units.}
  \item{units}{a row for each unit: its cluster, what was observed and expected, and any frailty
    with its probability of \code{exceedance}.}
  \item{coefficients, fit}{the covariates' coefficients, and the rest of the fit.}
  \item{survival}{curves inside and outside the first cluster and any that is significant: of
    survival, net survival or cumulative incidence, as suits the data. There are none with
    \code{date} or \code{suppress}.}
  \item{series}{in space and time, each cluster's observed and expected events by interval.}
  \item{maxima, calibration_maxima, observed_maximum}{the largest statistic of each replicate, and
    the one that they are compared with.}
  \item{record}{the whole of the JSON document, as lists.}
  \item{model, options, weights, data, map, warnings, call}{what was scanned, and how.}
}
\references{
  Frevent, Ahmed, Dabo-Niang and Genin (2024), for the shared-frailty scan. The page that
  \code{\link{report}} writes cites the methods of each scan.
}
\examples{
# Simulated patients, with shorter survival in one corner of a grid.
grid <- data.frame(id = 1:25, expand.grid(x = 1:5, y = 1:5))
map <- frailscan_map(grid, nearest = 2)
patients <- simulate(frailscan_design(
  map, size = 20, cluster = c(1, 2, 6, 7), effect = 1.5,
  normal_covariates = c(age = 0.3), censored_fraction = 0.2
))
fit <- frailscan(Surv(time, event) ~ age, patients, map, replicates = 99, threads = 1)
fit
fit$members[[1]]

# Simulated counts.
counts <- simulate(frailscan_design(map, "poisson", cluster = c(1, 2, 6, 7), effect = 1))
frailscan(cases ~ offset(log(population)), counts, map, shape = "flexible",
          max_units = 8, replicates = 99, threads = 1)
}
\keyword{spatial}
\keyword{survival}
