# A column or an argument that carries a meaning keeps it, or is refused by name.

cox <- function(formula, data = patients, ...) quick(formula, data, model = "cox", ...)

# As readRDS gives them where their packages are not loaded.
labelled <- function(codes, labels, ...) {
  class <- c(if (...length() > 0) "haven_labelled_spss", "haven_labelled", "vctrs_vctr", "double")
  structure(as.double(codes), labels = labels, ..., class = class)
}

with_unit <- function(numbers, unit) {
  parts <- structure(list(numerator = unit, denominator = character()), class = "symbolic_units")
  structure(numbers, units = parts, class = "units")
}

with_column <- function(name, values, data = patients) {
  data[[name]] <- values
  data
}

for (state in c("without", "with")) test_that(paste("labels hold", state, "haven"), {
  if (state == "with") skip_if_not_installed("haven") # which loads it
  staged <- with_column("stage", labelled(patients$stage, c(I = 1, II = 2, III = 3)))
  expected <- coef(cox(Surv(time, event) ~ factor(stage)))
  found <- coef(cox(Surv(time, event) ~ stage, staged))
  expect_identical(found, setNames(expected, c("stage=II", "stage=III")))
  expect_length(coef(cox(Surv(time, event) ~ age * stage, staged)), 5)
  expect_length(coef(cox(Surv(time, event) ~ I(4 - stage) + log(stage), staged)), 2)

  unknown <- seq(5, 500, 10)
  codes <- replace(patients$years, unknown, 999)
  expected <- coef(cox(Surv(time, event) ~ years, patients[-unknown, ]))
  for (years in list(
    labelled(codes, c(Unknown = 999), na_values = 999),
    labelled(codes, NULL, na_range = c(900, Inf))
  )) {
    for (formula in c(Surv(time, event) ~ years, Surv(time, event) ~ I(years + 0))) {
      expect_warning(found <- cox(formula, with_column("years", years)), "left out 50")
      expect_equal(unname(coef(found)), unname(expected))
    }
  }
  data <- with_column("years", labelled(codes, c(Unknown = 999)))
  warned <- capture_warnings(found <- cox(Surv(time, event) ~ years, data))
  expect_match(warned, "the label \"Unknown\"", all = FALSE)
  expect_identical(found$warnings, warned)
  found <- suppressWarnings(cox(Surv(time, event) ~ years, data, missing = "Unknown"))
  expect_equal(coef(found), expected)

  expected <- cox(Surv(time, event) ~ 1)$clusters
  data <- with_column("unit", labelled(26 - match(patients$unit, town$id), setNames(25:1, town$id)))
  data$status <- labelled(patients$event + 1, c(alive = 1, dead = 2))
  for (value in list("dead", 2)) {
    found <- cox(follow_up(time, status) ~ 1, data, event_value = value)
    expect_identical(found$clusters, expected)
  }
  found <- frailscan(Surv(time, status) ~ 1, data, town, model = "cox", replicates = 0, subset = -1)
  expect_identical(found$members[[1]], planted)
  data$status <- labelled(patients$event, c(dead = 0, alive = 1))
  expect_error(cox(follow_up(time, status) ~ 1, data), "opposite")
  expect_error(cox(Surv(time, status) ~ 1, data), "opposite")
})

test_that("an NA level is a category", {
  data <- transform(patients, grade = replace(stage, stage == 3, NA))
  expected <- unname(coef(cox(Surv(time, event) ~ factor(stage))))
  expect_equal(unname(coef(cox(Surv(time, event) ~ addNA(grade), data))), expected)
  expect_equal(
    coef(cox(Surv(time, event) ~ age + strata(grade, na.group = TRUE), data)),
    coef(cox(Surv(time, event) ~ age + strata(stage)))
  )
})

test_that("arguments are converted to the unit of the data, or refused", {
  data <- transform(patients, last = diagnosed + time)
  data$weeks <- as.difftime(data$time / 7, units = "weeks")
  data$hours <- with_unit(data$time * 24, "h")
  expected <- cox(Surv(time, event) ~ 1, horizon = 700)$data$events
  horizon <- as.difftime(100, units = "weeks")
  for (formula in c(
    follow_up(start = diagnosed, end = last, event = event) ~ 1, follow_up(weeks, event) ~ 1,
    follow_up(hours, event) ~ 1, Surv(weeks, event) ~ 1
  )) {
    expect_identical(cox(formula, data, horizon = horizon)$data$events, expected)
  }
  expect_error(cox(Surv(time, event) ~ 1, horizon = horizon), "`horizon` is in weeks")
  expect_error(cox(Surv(time, event) ~ 1, level = horizon), "`level` is in weeks")
  expect_error(cox(follow_up(with_unit(time, "kg"), event) ~ 1), "is in kg")
  expect_identical(
    coef(cox(Surv(time, event) ~ years, with_column("years", with_unit(patients$years, "year")))),
    coef(cox(Surv(time, event) ~ years))
  )

  feet <- as_sf(town["id"], town_shapes, "PROJCRS[\"A\",LENGTHUNIT[\"foot\",0.3048]]")
  radius <- with_unit(0.6096, "m")
  expect_equal(scan_town(map = feet, model = "cox", max_radius = radius)$options$max_radius, 2)
  expect_error(cox(Surv(time, event) ~ 1, max_radius = radius), "`max_radius` is in m")
})

test_that("between times of day in two zones, follow-up is the time that passed", {
  began <- as.POSIXct(paste(patients$diagnosed, "23:30"), tz = "America/New_York")
  ended <- structure(began + patients$time * 3600, tzone = "Asia/Kolkata")
  found <- cox(follow_up(start = began, end = ended, event = event) ~ 1)
  expect_equal(found$survival$time * 24, cox(Surv(time, event) ~ 1)$survival$time)
})

test_that("months and 64-bit integers are not read as their bare numbers", {
  months <- as.double(format(patients$diagnosed, "%Y")) + as.POSIXlt(patients$diagnosed)$mon / 12
  dated <- function(...) quick(Surv(time, event) ~ 1, model = "exponential", ...)$clusters
  expect_equal(
    dated(date = structure(months, class = "yearmon")),
    dated(date = "diagnosed", interval = "month")
  )
  skip_if_not_installed("bit64")
  found <- cox(Surv(time, event) ~ years, with_column("years", bit64::as.integer64(patients$years)))
  expect_identical(coef(found), coef(cox(Surv(time, event) ~ years)))
})

test_that("`event_value` does not hide which level is censoring", {
  data <- transform(patients, status = factor(cause, c("other", "alive", "cancer")))
  expect_message(
    cox(Surv(time, status) ~ age, data, event_value = "cancer"),
    "\"other\" is censoring .* competing: \"alive\""
  )
  expect_silent({
    found <- cox(Surv(time, status) ~ age, data, event_value = "cancer", competing = "other")
    expected <- cox(Surv(time, factor(cause)) ~ age, event_value = "cancer")
  })
  expect_identical(coef(found), coef(expected))
})

test_that("surfaces and single points are read, and arcs are refused", {
  surfaces <- lapply(town_shapes, function(shape) sf_shape(list(shape), "MULTISURFACE"))
  map <- frailscan_map(as_sf(town["id"], surfaces), contiguity = "rook")
  expect_identical(map$neighbors, town_map$neighbors)
  arc <- sf_shape(list(sf_shape(square(0.5, 0.5), "CIRCULARSTRING")), "CURVEPOLYGON")
  expect_error(frailscan_map(as_sf(town["id"], replace(surfaces, 1, list(arc)))), "st_cast")
  points <- Map(function(x, y) sf_shape(cbind(x, y), "MULTIPOINT"), town$x, town$y)
  expect_identical(frailscan_map(as_sf(town["id"], points))$y, town$y)
})

test_that("a life table may be several data frames, and a ratetable's dates are heeded", {
  excess <- function(table, ...) {
    scan_town(life_table = table, age = "years", start = "diagnosed", replicates = 0, ...)
  }
  rates <- ratetable_frame(survexp.us)
  parts <- split(setNames(rates[c("age", "year", "rate")], c("age", "year", "v")), rates$sex)
  found <- excess(parts, life_table_by = "sex", life_table_columns = "rate=v")
  expect_equal(found$clusters, excess(survexp.us)$clusters)
  late <- survexp.us
  attr(late, "cutpoints")[[3]] <- attr(late, "cutpoints")[[3]] + 181
  expect_warning(found <- excess(late), "1 January", class = "frailscan_warning")
  expect_match(found$warnings, "1 January", all = FALSE)
})
