test_that("without a formula, settings name the columns", {
  found <- scan_town(NULL, model = "cox", covariates = c("age", "stage"), factors = "stage")
  expected <- scan_town(Surv(time, event) ~ age + factor(stage), model = "cox")
  expect_identical(found$clusters, expected$clusters)
  found <- scan_town(NULL, areas, model = "poisson", population = "people")
  expect_identical(found$clusters, scan_town(cases ~ offset(log(people)), areas)$clusters)
  expect_error(scan_town(time = "entry"), "`time` is given twice")
})

test_that("settings arrive with all their digits, or as a flag's text", {
  found <- scan_town(null = "car", rho = 1 / 3, precision_prior = "1,0.5", threshold = Inf)
  expect_identical(found$options$null, "car")
  expect_identical(found$options$precision_prior, c(1, 0.5))
  expect_match(found$saved, "0.3333333333333333", fixed = TRUE)
  expect_error(scan_town(delimiter = "tab"), "only the command")
})

test_that("a setting that has no effect draws a warning, which the report keeps", {
  expect_warning(found <- scan_town(ellipse_penalty = 2), "no effect", class = "frailscan_warning")
  expect_match(found$warnings, "`shape = \"ellipses\"`")
  expect_warning(scan_town(model = "cox", replicates = 9), "no p-value can be")
})

test_that("a study's scan does not take the weights of its design", {
  weights <- adjacent * outer(1:25, 1:25)
  design <- frailscan_design(town_map, "gaussian", autoregression = 0.5, weights = weights)
  for (used in list(NULL, weights)) {
    study <- power_study(design, "sar", 1, replicates = 19, weights = used)
    found <- scan_town(value ~ 1, simulate(design), model = "sar", weights = used)
    expect_equal(study$outcomes$rho, found$fit$rho)
  }
})
