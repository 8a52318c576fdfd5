# Runs testthat from the checkout against the installed package, where nothing may be skipped.
Sys.setenv(NOT_CRAN = "true",
           CROSSESTIMATION_OLD_JAR = file.path(getwd(), "build", "commons-math3-3.1.1.jar"))
# The arguments are an optional folder of tests, and then an optional filter.
arguments <- commandArgs(TRUE)
folder <- c(arguments[startsWith(arguments, "tests/")], "tests/testthat")[1]
filter <- setdiff(arguments, folder)
results <- as.data.frame(testthat::test_dir(
  folder, filter = if (length(filter)) filter,
  package = "crossEstimation", load_package = "installed",
  reporter = testthat::SummaryReporter$new(max_reports = 100), stop_on_failure = FALSE
))
bad <- results$failed > 0 | results$error | results$warning > 0 | results$skipped
cat("testthat: ", sum(!bad), " passed, ", sum(bad), " failed\n", sep = "")
quit(status = as.integer(any(bad)))
