# What release 0.2.0 saved opens whole. stored/make.R made it.
stored <- readRDS(test_path("stored", "0.2.0.rds"))

test_that("a stored result gives all that its document had", {
  session <- open_session()
  on.exit(close_session(session))
  for (name in names(stored$results)) {
    then <- unlist(read_json(session, stored$documents[[name]]))
    now <- unlist(read_json(session, report(stored$results[[name]], format = "json")))
    expect_identical(now[names(now) %in% names(then)], then)
  }
})

test_that("a stored result has every method and format", {
  pdf(NULL)
  on.exit(dev.off())
  for (result in stored$results) {
    expect_output(print(result), "significant at the 0.05 level")
    expect_output(print(summary(result)), "A, B, E")
    expect_identical(which(augment(result, stored$patients)$.cluster == 1), c(1:16, 33:40))
    expect_match(report(result, format = "geojson"), "Polygon")
    expect_match(report(result), "<svg")
    expect_equal(read.csv(text = report(result, format = "csv"))$p_value, tidy(result)$p_value)
    expect_silent(plot(result))
  }
  expect_silent(plot(stored$results$frailty, "survival"))
  expect_named(coef(stored$results$frailty), "age")
})

test_that("a stored map, design and study can be used again", {
  expect_equal(simulate(stored$design), stored$patients)
  expect_equal(summary(stored$study), stored$summary)
  expect_equal(power_study(stored$design, "exponential", 3, replicates = 19), stored$study)
  again <- scan_town(data = stored$patients, map = stored$results$frailty$map)
  expect_identical(again$members[[1]], stored$results$frailty$members[[1]])
})
