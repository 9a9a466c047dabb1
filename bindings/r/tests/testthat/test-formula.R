test_that("terms give the coefficients that coxph gives", {
  data <- transform(patients, time = time + seq_along(time) / 1000, grade = factor(stage, 3:1))
  sides <- c("age * sex", "poly(age, 2) + factor(stage)", "log(years) + age:grade + strata(sex)")
  for (right in sides) {
    formula <- as.formula(paste("Surv(time, event) ~", right))
    found <- coef(quick(formula, data, model = "cox"))
    expect_equal(unname(found), unname(coef(coxph(formula, data))), tolerance = 1e-5)
  }
  expect_named(coef(quick(Surv(time, event) ~ grade, data, model = "cox")), c("grade=2", "grade=1"))
  found <- quick(Surv(time, event) ~ ., patients[1:4], model = "cox")
  expect_named(coef(found), "age")
})

test_that("counts are written as for glm", {
  expected <- coef(glm(cases ~ income + offset(log(people)), poisson, areas))["income"]
  for (found in list(
    quick(cases ~ income + offset(log(people)), areas),
    quick(cases ~ income + offset(log(people) + 3), areas),
    quick(cases ~ income, areas, population = "people"),
    quick(cases ~ income, areas, population = data.frame(areas[1], population = areas$people)),
    frailscan(cases ~ income, areas, town, family = poisson, offset = log(people), replicates = 0)
  )) {
    expect_equal(coef(found), expected, tolerance = 1e-6)
  }
  expected <- coef(glm(cbind(cases, healthy) ~ income, binomial, areas))["income"]
  expect_equal(coef(quick(cbind(cases, healthy) ~ income, areas)), expected, tolerance = 1e-6)
  expect_warning(found <- quick(event ~ 1, family = binomial), "added up")
  expect_equal(c(found$data$individuals, found$data$events), c(500, sum(patients$event)))
})

test_that("dates, durations and a status in words are read", {
  data <- transform(patients, last = diagnosed + time)
  data$lasted <- as.difftime(data$time / 7, units = "weeks")
  data$noon <- as.POSIXct(paste(data$diagnosed, "00:00"), tz = "Pacific/Auckland")
  expected <- quick(Surv(time, event) ~ 1, model = "exponential")$clusters
  for (formula in c(
    follow_up(start = diagnosed, end = last, event = event) ~ 1,
    follow_up(start = noon, end = last, censored = cause == "alive") ~ 1,
    follow_up(lasted, event) ~ 1
  )) {
    expect_equal(quick(formula, data, model = "exponential")$clusters, expected)
  }
  deaths <- c("cancer", "other")
  found <- quick(follow_up(time, cause) ~ 1, model = "exponential", event_value = deaths)
  expect_equal(found$clusters, expected)
})

test_that("messages name the rows of the data as they were given", {
  data <- patients
  data$age[30] <- NA
  expect_warning(
    found <- frailscan(
      Surv(time, event) ~ age, data, town_map, subset = unit != "u1", replicates = 0
    ),
    "left out 1 of 480 rows .* on row 30$",
    class = "frailscan_warning"
  )
  expect_match(found$warnings, "row 30")
  row.names(data) <- paste0("p", 1:500)
  expect_error(scan_town(data = data, na.action = na.fail), "missing in row \"p30\"")
  data$time[7] <- 0
  expect_error(quick(Surv(time, event) ~ 1, data[-1, ], model = "weibull"), "row \"p7\"")
})

test_that("what would be misread is refused", {
  refused <- function(message, ...) expect_error(quick(...), message, class = "frailscan_error")
  refused("cannot have the term `cluster", Surv(time, event) ~ age + cluster(unit))
  refused("cannot have the term `1 | unit", Surv(time, event) ~ age + (1 | unit))
  refused("part of an interaction", Surv(time, event) ~ age:strata(sex))
  refused("right-censored", Surv(time, event, type = "left") ~ 1)
  refused("needs a status that is a factor", Surv(time, event + 1) ~ 1, event_value = 1)
  refused("takes no offset", Surv(time, event) ~ offset(age))
  refused("cox model needs Surv", time ~ 1, model = "cox")
  refused("poisson model needs", cbind(cases, healthy) ~ 1, areas, model = "poisson")
  refused("`cases` needs `population`", cases ~ 1, areas, family = "poisson")
  refused("did you mean `max_units`", Surv(time, event) ~ 1, max_unit = 3)
  refused("`rho` does not apply", Surv(time, event) ~ 1, model = "cox", rho = 0.5)
  refused("`entry` does not apply", level ~ 1, areas, entry = "income")
  refused("in `weight`: ", Surv(time, event) ~ weight)
})

test_that("rubbish in any argument is an error of the package's", {
  names <- c(
    setdiff(settings_with("tasks", "scan"), "map"), "id", "calibrate", "weights", "family",
    "na.action", "progress", "map"
  )
  for (name in unique(names)) {
    for (rubbish in list(NA, list(list(sum)), emptyenv(), c(NaN, 1, 2, 3))) {
      arguments <- list(Surv(time, event) ~ 1, data = patients, map = town, frailty = "iid")
      arguments[[name]] <- rubbish
      found <- tryCatch(do.call(frailscan, arguments), error = identity)
      expect(inherits(found, "frailscan_error"), paste(name, deparse1(rubbish), found[[1]][1]))
    }
  }
})

test_that("a ratetable's wide cells are spread over years", {
  levels <- list(sex = c("m", "f"), year = c("1990", "1993"), age = c("0", "5"))
  wide <- structure(
    array(1:8 / 1e5, c(2, 2, 2), levels),
    cutpoints = list(NULL, c(10958, 12054), c(0, 5 * 365.241)), class = "ratetable"
  )
  frame <- ratetable_frame(wide)
  expect_identical(nrow(frame), 2L * 4L * 6L)
  rate <- function(...) merge(frame, data.frame(...))$rate / 365.25 * 1e5
  expect_equal(rate(sex = "f", year = 1992, age = 4), 2)
  expect_equal(rate(sex = "m", year = 1993, age = 5), 7)
})

test_that("a subset does not part the rows from a vector that is given beside them", {
  chosen <- function(rows) {
    frailscan(
      Surv(time, event) ~ 1, patients, town, patients$unit, "cox", subset = rows, replicates = 0
    )
  }
  expect_identical(chosen(order(patients$age))$members[[1]], planted)
  expect_error(chosen(c(1, 1:499)), "each once")
  expect_error(chosen(c(-1, 2)), class = "frailscan_error")
})

test_that("a status that Surv() garbles is refused", {
  data <- transform(patients, code = match(cause, c("cancer", "other"), nomatch = 0))
  scan <- function(formula) suppressWarnings(quick(formula, data, model = "cox"))
  expect_error(scan(Surv(time, code) ~ 1), "cannot read `code`")
  expect_error(scan(Surv(entry, time, replace(event + 1, 1, 9)) ~ 1), "cannot read")
  expect_equal(scan(Surv(time, replace(event + 1, 1, NA)) ~ 1)$data$individuals, 499)
})

test_that("durations are not taken for years", {
  data <- transform(patients, lasted = as.difftime(time, units = "days"))
  expect_error(quick(follow_up(lasted, event) ~ 1, data, time_unit = "years"), "taken in days")
  data <- transform(patients, lasted = as.difftime(time, units = "weeks"))
  expect_error(quick(Surv(lasted, event) ~ 1, data, start = "diagnosed"), "is in weeks")
})

test_that("a subset of addresses keeps its own rows", {
  homes <- data.frame(x = 1:40 %% 7 * 1000, y = 1:40 * 100, time = 40:1, event = 1)
  found <- frailscan(Surv(time, event) ~ 1, homes, model = "cox", replicates = 0, subset = y > 1000)
  expect_equal(found$data$individuals, 30)
  expect_identical(found$units$observed > 0, homes$y > 1000)
})

test_that("a formula with a dot can be updated", {
  found <- frailscan(Surv(time, event) ~ ., patients[1:4], town, model = "cox", replicates = 0)
  expect_named(coef(update(found, . ~ . + I(age^2))), c("age", "I(age^2)"))
})
