\name{report}
\alias{report}
\title{Write the Report of a Scan}
\description{
  Writes a page with the verdict, maps, curves and a paragraph of methods. It is one file that works
  offline. The other formats are those of the \command{frailscan} command.
}
\usage{
report(x, path = NULL, format = NULL, title = NULL, suppress = x[["suppress"]])
}
\arguments{
  \item{x}{a result of \code{\link{frailscan}}.}
  \item{path}{the file to write, in UTF-8; or \code{NULL}. If the write fails, that is an error, and
    any old file stays as it was.}
  \item{format}{\code{"html"}, \code{"json"}, \code{"csv"}, \code{"geojson"} or \code{"table"}. By
    default the ending of \code{path} says, with \file{.txt} for a table; or else it is HTML.}
  \item{title}{the page's title.}
  \item{suppress}{the least count that may be shown. Without it a report may disclose small counts,
    and its curves the times of single patients.}
}
\value{\code{path}, invisibly; or if that is \code{NULL}, the text.}
\examples{
# Simulated patients.
grid <- data.frame(id = 1:25, expand.grid(x = 1:5, y = 1:5))
design <- frailscan_design(grid, nearest = 2, cluster = c(1, 2, 6, 7), effect = 1.5)
patients <- simulate(design)
fit <- frailscan(Surv(time, event) ~ 1, patients, design$map, replicates = 99, threads = 1)
page <- report(fit, tempfile(fileext = ".html"), title = "Simulated patients")
cat(report(fit, format = "csv"))
unlink(page)
}
\keyword{print}
