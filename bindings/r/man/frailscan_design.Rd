\name{frailscan_design}
\alias{frailscan_design}
\alias{print.frailscan_design}
\alias{simulate.frailscan_design}
\title{Simulate Data on a Map}
\description{A design is a recipe for simulated data, for \code{simulate} and \code{\link{power_study}}.}
\usage{
frailscan_design(map, kind = "survival", ...)

\method{simulate}{frailscan_design}(object, nsim = 1, seed = NULL, index = 0, ...)
}
\arguments{
  \item{map}{a \code{\link{frailscan_map}}, or anything that it takes.}
  \item{kind}{\code{"survival"} has exponential times, and its effects add to the log hazard. Those
    of \code{"gaussian"}, \code{"poisson"} and \code{"bernoulli"} add to the mean, the log rate and
    the log odds.}
  \item{\dots}{for the design, the \link{frailscan-options} of simulated data and the arguments of
    \code{\link{frailscan_map}}.}
  \item{object}{a design.}
  \item{nsim}{the number of data sets.}
  \item{seed, index}{the first is data set number \code{index} of this seed: the one that a study
    analyses. The default seed is 1, and \code{set.seed} has no effect.}
}
\value{
  A design; and from \code{simulate}, a data frame, or a list of them if \code{nsim} is above 1. Any
  curves or life table are in its attributes \code{curves} and \code{life_table}.
}
\examples{
grid <- data.frame(id = 1:25, expand.grid(x = 1:5, y = 1:5))
design <- frailscan_design(grid, "bernoulli", size = 200, cluster = c(1, 2), effect = 1)
design
head(simulate(design, seed = 3))
}
\keyword{datagen}
