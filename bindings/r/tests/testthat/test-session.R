endless <- 1e7

test_that("every routine refuses rubbish", {
  routines <- getDLLRegisteredRoutines("frailscan")$.Call
  for (routine in Filter(function(routine) routine$numParameters > 0, routines)) {
    refused <- vapply(list(NULL, NA_character_, list(1), sum), function(rubbish) {
      arguments <- rep(list(rubbish), routine$numParameters)
      if (length(arguments) > 1) arguments[[1]] <- open_session()$handle
      inherits(try(do.call(.Call, c(list(routine), arguments)), silent = TRUE), "try-error")
    }, TRUE)
    expect_true(all(refused), label = routine$name)
  }
})

test_that("a session that is gone is an error", {
  session <- open_session()
  expect_error(.Call(c_run, unserialize(serialize(session$handle, NULL))), "saved")
  close_session(session)
  expect_error(.Call(c_run, session$handle), "closed")
})

test_that("progress is heard, and the collector may run meanwhile", {
  heard <- NULL
  found <- scan_town(threads = 2, progress = function(stage, done, total) {
    gc(full = FALSE)
    heard <<- rbind(heard, data.frame(stage, done, total))
  })
  expect_true("fitting" %in% heard$stage)
  expect_true(any(heard$total == 19 & heard$done == 19))
  expect_identical(found$saved, scan_town(threads = 1)$saved)
})

test_that("the bar is drawn, and then wiped", {
  bar <- progress_bar(delay = 0)
  drawn <- capture.output(type = "message", {
    bar$show("replicates", 5, 10)
    bar$wipe()
  })
  expect_match(paste(drawn, collapse = "\r"), "replicates \\[={15} {15}\\] 5/10\r {48}")
})

test_that("an error in the progress function stops the scan", {
  stop_it <- function(stage, done, total) {
    if (done > 0 && total == endless) stop(errorCondition("enough", class = "own"))
  }
  expect_error(scan_town(replicates = endless, progress = stop_it), "enough", class = "own")
})

test_that("an interrupt stops the scan, and the next one works", {
  skip_on_os("windows")
  interrupt_self <- function() {
    tools::pskill(Sys.getpid(), tools::SIGINT)
    Sys.sleep(2)
    FALSE
  }
  is_heard <- tryCatch(interrupt_self(), interrupt = function(condition) TRUE)
  skip_if_not(is_heard, "interrupts are ignored, as in a job in the background")
  before <- scan_town()
  interrupt <- function(stage, done, total) {
    if (done > 0 && total == endless) tools::pskill(Sys.getpid(), tools::SIGINT)
  }
  ended <- tryCatch(
    scan_town(replicates = endless, threads = 2, progress = interrupt),
    interrupt = function(condition) TRUE
  )
  expect_true(ended)
  expect_identical(scan_town()$saved, before$saved)
})
