shapes <- as_sf(town["id"], town_shapes)
found <- scan_town(map = shapes, replicates = 99)

test_that("the planted cluster is found and shown", {
  expect_identical(found$members[[1]], planted)
  expect_true(found$clusters$significant[1])
  expect_output(print(found), "Calibrated p.*summary\\(\\) describes")
  expect_output(print(summary(found)), "u1, u2, u6, u7")
  expect_identical(tidy(found), found$clusters)
  expect_named(tidy(found, "coefficients"), c("term", "estimate", "std.error"))
  expect_identical(augment(found, patients)$.cluster %in% 1, patients$unit %in% planted)
  expect_identical(augment(found, data.frame(unit = c("x", NA, "u2")))$.cluster, c(NA, NA, 1L))
})

test_that("its survival curves are survfit's", {
  inside <- subset(found$survival, cluster == 1 & side == "inside")
  expected <- survfit(Surv(time, event) ~ 1, patients[patients$unit %in% planted, ])
  expect_equal(inside$estimate, expected$surv)
})

test_that("the generics package finds the methods, and is not hidden by ours", {
  skip_if_not_installed("generics")
  expect_identical(eval(quote(generics::tidy(found)), list(found = found), baseenv()), tidy(found))
  registerS3method("tidy", "foreign", function(x, ...) "theirs", asNamespace("generics"))
  expect_identical(tidy(structure(1, class = "foreign")), "theirs")
})

test_that("a result that was saved gives the same reports", {
  path <- tempfile()
  saveRDS(found, path)
  for (format in report_formats) {
    expect_identical(report(readRDS(path), format = format), report(found, format = format))
  }
})

test_that("a report is written in the format of its name, and text stays text", {
  path <- report(found, tempfile(fileext = ".html"), title = "<b>Town</b>")
  expect_match(readLines(path, encoding = "UTF-8"), "&lt;b&gt;Town", all = FALSE)
  expect_match(readLines(report(found, tempfile(fileext = ".geojson"))), "Polygon", all = FALSE)
  expect_named(read.csv(report(found, tempfile(fileext = ".csv"))), names(found$clusters))
  expect_error(report(found, file.path(tempfile(), "a.html")), "no folder")
})

test_that("ids and windows keep their names, whatever those hold", {
  ids <- c("=1+1", "NA", "a;\"b", "Z\u00fcrich", "007", town$id[-(1:5)])
  windows <- list("-west" = ids[1:5], ids[21:25])
  data <- transform(areas, unit = ids)
  listed <- scan_town(level ~ 1, data, map = transform(town, id = ids), windows = windows)
  expect_identical(listed$members[[2]], ids[1:5])
  expect_identical(listed$clusters$window, c("2", "-west"))
  expect_identical(listed$units$cluster[1:6], c(rep(2L, 5), NA))
})

test_that("suppression reaches the frames", {
  data <- transform(areas, cases = replace(cases, 20, 2))
  hidden <- scan_town(cases ~ offset(log(people)), data, suppress = 5)
  expect_true(is.na(hidden$units$observed[20]))
  expect_identical(hidden$members[[1]], planted)
  expect_match(report(hidden, format = "csv"), "withheld")
  expect_null(scan_town(model = "cox", suppress = 5)[["survival"]])
  expect_error(scan_town(suppress = TRUE), "`suppress`")
  expect_error(report(found, suppress = TRUE), "suppress")
})

test_that("a scan that finds no window is still a result", {
  pdf(NULL)
  on.exit(dev.off())
  none <- scan_town(model = "cox", windows = list(planted), direction = "low")
  expect_identical(nrow(tidy(none)), 0L)
  expect_true(all(is.na(augment(none)$.cluster)))
  expect_output(print(plot(none)), "cox")
})

test_that("every plot is drawn", {
  pdf(NULL)
  on.exit(dev.off())
  for (type in c("clusters", "frailty", "exceedance", "survival", "null")) {
    expect_silent(plot(found, type, main = "Town"))
  }
  expect_silent(plot(found$map))
  dated <- scan_town(model = "exponential", date = "diagnosed", interval = "year", replicates = 0)
  expect_silent(plot(plot(dated), "series"))
  expect_error(plot(dated, "frailty"), "no frailty")
  expect_error(plot(found, "survival", cluster = 99), "no survival curves")
})

test_that("a failed check is printed, and is in the frame of checks", {
  short <- patients$unit %in% town$id[16:25] & patients$time > 200
  data <- transform(patients, time = ifelse(short, 200, time), event = event * !short)
  warned <- capture_warnings(uneven <- scan_town(Surv(time, event) ~ 1, data, replicates = 99))
  expect_match(warned, "a check failed", all = FALSE)
  expect_false(all(uneven$checks$passed))
  expect_output(print(uneven), "FAILED")
  expect_output(print(summary(uneven)), "FAILED")
})

test_that("a write that fails is an error, and leaves the old file whole", {
  skip_on_os("windows")
  folder <- tempfile()
  dir.create(folder)
  paths <- file.path(folder, c("result.rds", "old.html"))
  saveRDS(found, paths[1])
  writeLines("old", paths[2])
  # A cap on the size of files stands for a full disk.
  code <- sprintf("frailscan::report(readRDS('%s'), '%s')", paths[1], paths[2])
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  line <- paste("trap '' XFSZ; ulimit -f 8; R_TESTS=", rscript, "-e", shQuote(code), "2>&1")
  expect_match(suppressWarnings(system(line, intern = TRUE)), "cannot write", all = FALSE)
  expect_identical(readLines(paths[2]), "old")
  expect_setequal(dir(folder, all.files = TRUE, no.. = TRUE), basename(paths))
})
