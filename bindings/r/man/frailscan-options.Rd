% tools/generate_r.py writes this page.
\name{frailscan-options}
\alias{frailscan-options}
\title{Settings of Data, Maps, Models and Simulations}
\description{
  The further arguments of \code{\link{frailscan}}, \code{\link{frailscan_map}},
  \code{\link{frailscan_design}} and \code{\link{power_study}}. One that does not apply to the model
  is an error, and one that would have no effect draws a warning.

  Several values are a vector, a switch is \code{TRUE} or \code{FALSE}, and a table is a data frame.
  A column is given by its name, or as a vector.
}
\section{Data}{
  \describe{
    \item{\code{unit}}{The id of the row's unit on the map. If no column is named unit, the default
      is the one named as the map's ids. The default is unit.}
    \item{\code{time}}{The time to the event or to censoring. The default is time.}
    \item{\code{start}}{In place of \code{time}: the date on which follow-up began.}
    \item{\code{end}}{The date on which it ended; times are then in days.}
    \item{\code{closing_date}}{The study's last day: the end for censored rows that have none, and
      for any later one.}
    \item{\code{event}}{1, true or yes for an event; 0, false or no if censored. The default is
      event.}
    \item{\code{event_value}}{For any other coding: the values that mean an event.}
    \item{\code{competing}}{The values that mean a competing event; the Fine-Gray hazard is then
      scanned. The frailty and Cox scans take it.}
    \item{\code{censored}}{In place of \code{event}: 1 if censored.}
    \item{\code{count}}{The number of patients, or of individuals with its value, that a row stands
      for. With it, the Gaussian and distribution-free scans take several values in a unit.}
    \item{\code{entry}}{Delayed entry: the time after which the patient is at risk. The frailty, Cox
      and exponential scans take it.}
    \item{\code{period}}{Count only the time at risk from the first date up to, not including, the
      second. Its parts are FROM, TO.}
    \item{\code{life_table}}{Scan the hazard in excess of this population mortality: a data frame in
      any usual layout, a list of them whose names may tell the sex or the period, or a
      \code{ratetable}. The frailty scan takes it. Years change on 1 January, even in the US tables,
      where \code{survexp} changes them on birthdays.}
    \item{\code{age}}{For the life table: the age in years at \code{start}.}
    \item{\code{life_table_by}}{The other columns, such as sex or region, that the data and the life
      table share. Names say what the table calls them, as in \code{c(sex = "gender")}. A
      ratetable's own are the default.}
    \item{\code{life_table_columns}}{Which columns of the life table hold what, where their names do
      not say. Its parts are age=A, rate=R.}
    \item{\code{time_unit}}{The unit of \code{time}, where \code{start} places it in a period or a
      life table. It is one of \code{"days"}, \code{"months"}, \code{"years"}. The default is days.}
    \item{\code{horizon}}{Censor everybody at this time, so that all places have the same follow-up.
      It applies before \code{shift}.}
    \item{\code{shift}}{Add this to every time, for a model that cannot take a time of 0. Times in
      the output include it.}
    \item{\code{value}}{The outcome of a Gaussian, distribution-free or SAR scan. The default is
      value.}
    \item{\code{cases}}{The cases of a Poisson, Bernoulli or permutation scan. The default is
      cases.}
    \item{\code{population}}{The population at risk, cases included; or a table of them, whose dates
      are those of censuses. More cases than population in a unit draw a warning from the Poisson
      model, since person-time permits it, and are refused by the Bernoulli model. A table of its
      own has its columns named as the data's are, or in SaTScan's order, and is interpolated
      between its dates. The default is population.}
    \item{\code{controls}}{The controls of a Bernoulli scan; or a table of them. The default is
      controls.}
    \item{\code{strata}}{Columns, such as age group and sex, by which counts are standardised, or
      that have a baseline hazard each. Of the survival scans, the frailty, Cox and exponential ones
      take it.}
    \item{\code{covariates}}{Columns to adjust for, of numbers or of text. One of text becomes an
      indicator for each level but the first.}
    \item{\code{factors}}{Covariates whose numbers are codes for categories.}
    \item{\code{curves}}{Longitudinal covariates: a named list of data frames of unit, time and
      value.}
    \item{\code{basis}}{The functions that curves are fitted to. It is one of \code{"bspline"},
      \code{"fourier"}. The default is bspline.}
    \item{\code{basis_size}}{Their number; 0 is the most, up to 15, that the time points allow. The
      default is 0.}
    \item{\code{inertia}}{Consider principal components up to this share of the inertia. The default
      is 0.95.}
  }
}
\section{Space and time}{
  \describe{
    \item{\code{date}}{Scan space and time: the day, month or year of the row's cases, or of its
      diagnosis. The Poisson, Bernoulli, permutation, exponential and Cox scans take it.}
    \item{\code{interval}}{The step of time (default that of dates in years or months); none scans
      space alone. It is one of \code{"none"}, \code{"year"}, \code{"month"}, \code{"week"},
      \code{"day"}.}
    \item{\code{interval_length}}{How many of those make an interval. Intervals are laid backwards
      from the end, and the first takes what is left. The default is 1.}
    \item{\code{study_period}}{Its first and last days, months or years (default the intervals that
      hold the dates). Its parts are FROM, TO. Both are included.}
    \item{\code{trend}}{Allow for a trend that the whole map shares. It is one of \code{"none"},
      \code{"log-linear"}, \code{"nonparametric"}.}
    \item{\code{prospective}}{Look only for clusters that last to the end of the study. Each then
      has a recurrence interval.}
    \item{\code{max_time_fraction}}{The largest share of the study that a window lasts. The default
      is 0.5.}
    \item{\code{max_span}}{In place of that share: the most intervals.}
    \item{\code{min_span}}{The fewest intervals. The default is 1.}
  }
}
\section{Map}{
  \describe{
    \item{\code{map_id}}{The units' ids (default the column named as the data's units, or else the
      first that can serve); 0 numbers the features or rows from 1. In a table, a column can serve
      if it is neither a coordinate nor an unnamed index; in a layer, if it tells the features
      apart.}
    \item{\code{x}}{The easting, if its name does not tell.}
    \item{\code{y}}{The northing.}
    \item{\code{lon}}{In place of \code{x}: the longitude; distances are then along great circles,
      in km.}
    \item{\code{lat}}{In place of \code{y}: the latitude.}
    \item{\code{coordinates}}{What the coordinates are, if the map does not tell. It is one of
      \code{"planar"}, \code{"lonlat"}.}
    \item{\code{contiguity}}{Polygons are neighbours if they share a point (queen) or a border
      (rook). It is one of \code{"queen"}, \code{"rook"}. The default is queen.}
    \item{\code{snap}}{Borders this close, in the unit of the coordinates, touch.}
    \item{\code{neighbors}}{See \code{frailscan_map}.}
    \item{\code{neighbors_by}}{How they refer to the map's units, if that is ambiguous. It is one of
      \code{"id"}, \code{"position"}. Positions count from 1, or from 0 if one of them is 0.}
    \item{\code{nearest}}{In place of \code{neighbors}: each unit's K nearest units. The links are
      made mutual, except in a SAR model.}
    \item{\code{link_islands}}{Join each unit that has no neighbour to the nearest other.}
    \item{\code{link_components}}{Join all the separate parts of the map, islands too, where they
      are nearest.}
  }
}
\section{Simulated data}{
  \describe{
    \item{\code{design}}{The kind of data. It is one of \code{"survival"}, \code{"gaussian"},
      \code{"poisson"}, \code{"bernoulli"}. In a power study it follows from the model. The default
      is survival.}
    \item{\code{size}}{Each unit's patients (default 10), population (Poisson, 100000) or cases plus
      controls (Bernoulli, 100). It may be numbers in the map's order, or named by id.}
    \item{\code{sizes}}{The same for unequal units, in rows of unit and size.}
    \item{\code{baseline}}{The hazard (default 0.5), mean (0), rate (0.0001) or probability (0.2)
      before any effect.}
    \item{\code{cluster}}{Plant a cluster on the units with these ids.}
    \item{\code{effect}}{What it adds to the log hazard, mean, log rate or log odds: 0.69 doubles a
      hazard.}
    \item{\code{frailty_variance}}{Give each unit a CAR random effect with this variance.}
    \item{\code{frailty_rho}}{Its spatial correlation, from 0 to below 1. The default is 0.}
    \item{\code{normal_covariate}}{Standard normal covariates: coefficients with names, as in
      \code{c(age = 0.3)}. It may be spelled \code{normal_covariates}.}
    \item{\code{binary_covariate}}{Likewise, covariates that are 0 or 1 with equal chance. It may be
      spelled \code{binary_covariates}.}
    \item{\code{censored_fraction}}{Censor about this share of the patients.}
    \item{\code{censoring}}{At one time for all, or at independent exponential times. It is one of
      \code{"administrative"}, \code{"random"}. The default is administrative.}
    \item{\code{region}}{Units that are no cluster, but take the second number of the next three
      settings.}
    \item{\code{background}}{Patients also die as a population with this yearly rate at age 70, such
      as 0.02,0.02. Its parts are RATE, RATE. Times are then in years, and effects are on the excess
      hazard.}
    \item{\code{late_entry}}{Patients enter at any time up to this. Its parts are TIME, TIME.}
    \item{\code{stratum_share}}{This share of the patients are in a second stratum. Its parts are
      SHARE, SHARE.}
    \item{\code{stratum_effect}}{What that stratum adds to the log hazard.}
    \item{\code{competing_share}}{This share would have a competing event, written as event 2. In R
      the event is then a factor.}
    \item{\code{autoregression}}{A Gaussian outcome follows a SAR model with this rho.}
    \item{\code{fake_cluster}}{Areal data: a confounding curve makes these units look like a
      cluster.}
    \item{\code{fake_effect}}{What the curve adds there on average.}
    \item{\code{adjust}}{The data carry that curve, its mean, or neither. It is one of
      \code{"functional"}, \code{"mean"}, \code{"none"}. The default is functional.}
    \item{\code{index}}{Which of the seed's data sets to draw, or which a power study begins with.
      The default is 0.}
    \item{\code{data_sets}}{How many data sets to draw and scan. The default is 100.}
  }
}
\section{Model}{
  \describe{
    \item{\code{model}}{The first six take survival times, and the others values or counts. It is
      one of \code{"frailty"}, \code{"exponential"}, \code{"weibull"}, \code{"log-weibull"},
      \code{"generalized"}, \code{"cox"}, \code{"gaussian"}, \code{"distribution-free"},
      \code{"sar"}, \code{"sar-distribution-free"}, \code{"poisson"}, \code{"bernoulli"},
      \code{"poisson-frailty"}, \code{"bernoulli-frailty"}, \code{"permutation"}. For counts in
      units that differ by more than chance, choose poisson-frailty or bernoulli-frailty. The
      permutation scan takes dated cases alone. The default is frailty.}
    \item{\code{generalized}}{The constants of the generalized life distribution; 1,1,1 is the
      exponential. Its parts are A, B, C. That is the default.}
  }
}
\section{Frailty model}{
  \describe{
    \item{\code{frailty}}{Neighbours' frailties are correlated as estimated, not at all, or fully.
      It is one of \code{"car"}, \code{"iid"}, \code{"icar"}. Only iid works without neighbours. The
      default is car.}
    \item{\code{null}}{The calibrated test's draws include smooth fields of risk, or are the frailty
      model's alone. It is one of \code{"smooth"}, \code{"car"}. Under \code{frailty = "iid"} the
      default is car. The default is smooth.}
    \item{\code{rho}}{Fix the CAR's correlation instead of estimating it.}
    \item{\code{threshold}}{The Bayes factor from which the best window's fit is kept over the null
      fit. The default is 30.}
    \item{\code{intervals}}{The intervals of the baseline hazard; 0 is one for every 20 distinct
      times, up to 200. The default is 0.}
    \item{\code{spacing}}{Where the intervals are cut. It is one of \code{"quantiles"},
      \code{"equal"}. The default is quantiles.}
    \item{\code{cuts}}{In place of those two: the times at which to cut.}
    \item{\code{precision_prior}}{The gamma prior of the frailties' precision. Its parts are SHAPE,
      RATE. The default is 0.001, 0.001.}
    \item{\code{baseline_prior}}{The gamma prior of the precision of the log baseline's steps. Its
      parts are SHAPE, RATE. The default is 0.001, 0.001.}
    \item{\code{rho_prior}}{The beta prior of the CAR's correlation. Its parts are A, B. The default
      is 1, 1.}
    \item{\code{effect_prior}}{The normal prior of a window's effect. The default is 1000.}
    \item{\code{coefficient_prior}}{The normal prior of each standardised coefficient. The default
      is 1000.}
    \item{\code{exhaustive}}{Refit the model for every window, not only the contenders; hundreds of
      times slower.}
  }
}
\section{SAR weights}{
  \describe{
    \item{\code{equal_weights}}{The map's neighbours weigh equally, unless \code{weights} is given:
      a \code{listw}, a square matrix, or a data frame of two ids and a weight. Its rows are
      standardised. A design with \code{autoregression} takes \code{weights} too.}
    \item{\code{best_nearest}}{In place of \code{nearest}: the K in this range that maximises the
      outcome's Moran's I. Its parts are MIN, MAX.}
  }
}
\section{Windows}{
  \describe{
    \item{\code{direction}}{high is a higher risk, so shorter survival, or a higher value. It is one
      of \code{"both"}, \code{"high"}, \code{"low"}. The default is both.}
    \item{\code{max_fraction}}{The largest share of the patients, population or units that a window
      holds. The default is 0.5.}
    \item{\code{max_units}}{The most units in a window; for flexible ones, the nearest that they lie
      among (15).}
    \item{\code{max_radius}}{The largest radius, in the map's unit, or in km for longitude and
      latitude. For an ellipse it is half the long axis.}
    \item{\code{min_events}}{The events that a high-risk window needs (default 2, or 0 for the
      frailty scans). More than the data have in all is refused, unless the direction is low.}
    \item{\code{shape}}{ellipses are scanned as well as circles; flexible windows are any connected
      sets. It is one of \code{"circles"}, \code{"ellipses"}, \code{"flexible"}. The default is
      circles.}
    \item{\code{ellipses}}{Their axis ratios, and at how many angles. Give numbers of angles named
      by ratio, as in \code{c("2" = 6, "4" = 12)}. The default is 1.5:4, 2:6, 3:9, 4:12, 5:15.}
    \item{\code{ellipse_penalty}}{How far long ellipses are held back; 0 is not at all. The
      statistic of an ellipse of ratio s is multiplied by 4s/(s+1)^2 to this power. The default is
      0.5.}
    \item{\code{restrict}}{Flexible windows hold only units whose own mid-p value is below this,
      such as 0.2.}
    \item{\code{windows}}{Scan only these windows, in rows of window and unit. The output gives each
      cluster its window's name. It may be a list of vectors of ids, perhaps with names.}
  }
}
\section{Monte Carlo}{
  \describe{
    \item{\code{seed}}{From 0 to 2^63-1; the same seed gives the same result. \code{set.seed} has no
      effect. The default is 1.}
    \item{\code{replicates}}{Monte Carlo replicates behind the p-values. With 0 there are no
      p-values. The default is 999.}
    \item{\code{early_stop}}{Stop once this many replicates have reached the observed statistic. By
      default all of the model's own replicates run, but those of a calibration stop once the
      p-value is plainly above twice the level.}
    \item{\code{no_calibrate}}{Frailty and SAR: leave out the calibrated p-value; the published one
      is often too small. \code{calibrate = FALSE} says the same.}
    \item{\code{level}}{A p-value at or below this is significant. The default is 0.05.}
    \item{\code{max_clusters}}{The most clusters to list, significant or not. The default is 10.}
    \item{\code{secondary}}{Further clusters overlap no earlier one, or come from scanning again
      without each significant one. It is one of \code{"disjoint"}, \code{"sequential"}. The default
      is disjoint.}
  }
}
\section{Reading values}{
  \describe{
    \item{\code{date_format}}{The order of day, month and year; or dates are day numbers, and whose.
      It is one of \code{"ymd"}, \code{"dmy"}, \code{"mdy"}, \code{"days"}, \code{"excel"},
      \code{"sas"}, \code{"stata"}.}
    \item{\code{missing}}{Further codes for a missing value, such as \code{9999} in every column or
      \code{list(age = c(998, 999))} in one. They are sought in terms as they are evaluated, so not
      inside \code{log(age)}.}
  }
}
\section{Output and resources}{
  \describe{
    \item{\code{title}}{The page's heading.}
    \item{\code{suppress}}{For publication: withhold counts from 1 to N - 1, and all that would give
      them away. Units and clusters with such counts lose their numbers, and clusters their place;
      so do enough others to defeat subtraction. Survival curves are coarsened.}
    \item{\code{threads}}{The most to use; results do not depend on it (default as many as fit).
      That is one for each processor within a container's CPU quota, or fewer if so many do not fit
      the memory limit.}
    \item{\code{memory_limit}}{Refuse a job that would need more, as in 500M or 16G. A number is in
      bytes. The default is 4G.}
  }
}
\keyword{spatial}
