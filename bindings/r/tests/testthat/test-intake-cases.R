# The table of cases that every front end must read alike. Its head explains its fields.

case_map <- frailscan_map(data.frame(id = c("01", "B", "NA", "-1_0"), x = c(0, 1, 3, 7), y = 0))

field_lines <- function(record, field) {
  lines <- trimws(strsplit(record[field], "\n")[[1]])
  lines[!is.na(lines) & nzchar(lines)]
}

field_pairs <- function(record, field) {
  lines <- field_lines(record, field)
  setNames(trimws(sub("^[^:]*:", "", lines)), sub(":.*", "", lines))
}

field_columns <- function(record, field) {
  lapply(strsplit(field_pairs(record, field), "|", fixed = TRUE), trimws)
}

read_case <- function(record, base) {
  columns <- modifyList(field_columns(base, "Columns"), field_columns(record, "Columns"))
  roles <- field_pairs(base, "Options")
  keeps <- as.integer(unlist(strsplit(field_lines(record, "Keeps"), " "))) + 1
  gives <- lapply(field_columns(base, "Gives"), `[`, if (length(keeps) > 0) keeps else TRUE)
  own <- if (!identical(record, base)) field_pairs(record, "Options")
  list(
    name = record[["Case"]], is_areal = !is.na(record[["Kind"]]),
    columns = columns[lengths(columns) > 0], options = c(roles[lengths(columns[roles]) > 0], own),
    gives = modifyList(gives, field_columns(record, "Gives")), warns = field_lines(record, "Warns"),
    refuses = field_lines(record, "Refuses"), strict = field_lines(record, "Strict")
  )
}

read_cases <- function(path) {
  lines <- grep("^#", readLines(path), value = TRUE, invert = TRUE)
  records <- read.dcf(textConnection(lines, encoding = "bytes"))
  Encoding(records) <- "UTF-8"
  bases <- match(records[, "Kind"], records[, "Kind"])
  lapply(seq_along(bases), function(i) read_case(records[i, ], records[bases[i], ]))
}

# The formula and the further arguments that say what the case's options do.
case_arguments <- function(case) {
  options <- split(unname(case$options), factor(names(case$options), unique(names(case$options))))
  outcome <- intersect(names(options), c("time", "event", "start", "end", "censored"))
  left <- as.call(c(quote(follow_up), lapply(options[outcome], as.name)))
  terms <- lapply(c(options$covariates, options$factors), as.name)
  right <- Reduce(function(sum, term) call("+", sum, term), terms, 1)
  arguments <- options[setdiff(names(options), c(outcome, "unit", "cases", "covariates"))]
  if (any(grepl("=", arguments$missing))) {
    parts <- strsplit(arguments$missing, "=")[[1]]
    arguments$missing <- setNames(parts[2], parts[1])
  }
  formula <- eval(call("~", if (case$is_areal) as.name(options$cases) else left, right))
  list(formula = formula, arguments = arguments)
}

# With `typed`, columns of numbers come as numbers, as read.csv would give them.
case_data <- function(case, typed) {
  list2DF(lapply(case$columns, function(cells) {
    if (typed && all(grepl("^(-?[0-9.]*[0-9])?$", cells))) as.double(cells) else cells
  }))
}

scan_case <- function(case, data, strict) {
  call <- case_arguments(case)
  do.call(frailscan, c(list(call$formula, data, case_map), call$arguments, list(
    model = if (!case$is_areal) "cox", replicates = 0, na.action = if (strict) na.fail else na.omit
  )))
}

case_outputs <- function(case, data) {
  call <- case_arguments(case)
  given <- gather(call$arguments)
  described <- describe_data(call$formula, data, "unit", given, NULL)
  session <- open_session(case_map)
  on.exit(close_session(session))
  prepare_scan(session, described, attr(data, "row.names"), case_map, given)
  .Call(c_intake, session$handle)
}

in_r_words <- function(message) {
  rows <- gregexpr("`row [0-9]+`", message)
  regmatches(message, rows) <- lapply(regmatches(message, rows), function(found) {
    sprintf("row %d", as.integer(gsub("\\D", "", found)) + 1L)
  })
  gsub("`(\\w+)=(\\w+)`", "`\\1 = \"\\2\"`", message)
}

check_case <- function(case, typed, strict) {
  data <- case_data(case, typed)
  refusal <- c(if (strict) case$strict, case$refuses)
  if (length(refusal) > 0) {
    return(testthat::expect_error(
      scan_case(case, data, strict), in_r_words(refusal[1]),
      fixed = TRUE, class = "frailscan_bad_data"
    ))
  }
  warned <- testthat::capture_warnings(result <- scan_case(case, data, strict))
  testthat::expect_length(warned, length(case$warns))
  for (i in seq_along(case$warns)) {
    testthat::expect_match(warned[i], in_r_words(case$warns[i]), fixed = TRUE)
  }
  expected <- lapply(case$gives[-1], as.double)
  outputs <- suppressWarnings(case_outputs(case, data))
  testthat::expect_mapequal(outputs, expected)
  units <- if (case$is_areal) case_map$ids else case$gives$unit
  outcome <- expected$cases %||% expected$event
  observed <- tapply(outcome, factor(units, case_map$ids), sum, default = 0)
  testthat::expect_identical(result$units$observed, as.vector(observed))
}

for (case in read_cases(from_checkout("tests", "intake", "cases.dcf"))) {
  test_that(case$name, {
    check_case(case, typed = FALSE, strict = FALSE)
    check_case(case, typed = TRUE, strict = TRUE)
  })
}
