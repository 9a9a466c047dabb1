\name{frailscan_map}
\alias{frailscan_map}
\alias{print.frailscan_map}
\alias{plot.frailscan_map}
\title{A Map of Units and Their Neighbours}
\description{
  Finds where each unit lies and which are neighbours, once for any number of scans. \code{print}
  tells of islands and components, and \code{plot} draws the links between neighbours.
}
\usage{
frailscan_map(x, id = NULL, neighbors = NULL, nearest = NULL,
              link_islands = FALSE, link_components = FALSE, contiguity = NULL,
              snap = NULL, coordinates = NULL, neighbors_by = NULL, ...)
}
\arguments{
  \item{x}{an \code{sf} or \code{sfc} object of polygons or of points; a data frame with the columns
    \code{x} and \code{y}, or \code{lon} and \code{lat}; or BayesX boundaries, as a \code{bnd} object
    or the path of a \file{.bnd} file.}
  \item{id}{the name of the column of ids, or the ids. By default the column \code{id} or
    \code{unit}, or else the row names.}
  \item{neighbors}{spdep's \code{nb} or \code{listw}, a square matrix, or a data frame of pairs of
    ids. A warning says if they do not fit the map. By default polygons that touch are neighbours,
    and points have none.}
  \item{nearest}{in place of those, each unit's so many nearest, and any that are as near.}
  \item{link_islands}{whether to join each unit that has no neighbour to the nearest.}
  \item{link_components}{whether to join all the separate parts of the map where they are nearest.}
  \item{contiguity}{\code{"queen"}, the default, if a shared point makes neighbours; \code{"rook"} if
    it takes a stretch of border.}
  \item{snap}{borders within this distance of each other touch.}
  \item{coordinates}{\code{"planar"} or \code{"lonlat"}, in place of what the CRS or the columns'
    names say. A map with no CRS is planar, with a warning if it looks to be in degrees.}
  \item{neighbors_by}{\code{"position"} if the units of an \code{nb} or a matrix are in the map's
    order, or \code{"id"} if its \code{region.id} or row names are ids. By default they are ids if
    they can be, unless they are 1, 2, 3 and so on, or the map's row names.}
  \item{\dots}{any other \link{frailscan-options} of the map, such as \code{lon} and \code{lat}.}
}
\value{
  An object of class \code{frailscan_map}. Its \code{ids}, centroids \code{x} and \code{y},
  \code{neighbors} (by position) and \code{component} have an element for each unit.
}
\examples{
grid <- data.frame(id = 1:25, expand.grid(x = 1:5, y = 1:5))
map <- frailscan_map(grid, nearest = 2)
map
plot(map)
}
\keyword{spatial}
