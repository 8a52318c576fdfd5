for (name in c("data", "coded", "summaries", "database", "relay")) {
  source(sprintf("../testthat/helper-%s.R", name), local = TRUE)
}

# The enum `size` has the levels small, medium and large, and `variant` old and new.
enum_trial <- function() {
  d <- metric_trial(1200)[c("user", "spend", "before")]
  transform(d, size = c("large", "small", "medium"), variant = rep(c("new", "old"), each = 600))
}

expect_enums_in_order <- function(table) {
  for (in_database in c(FALSE, TRUE)) {
    summary <- expect_silent(trial_moments(spend ~ variant, table, ~ before + size, ~ user,
                                           subgroups = ~ size, in_database = in_database))
    fit <- expect_silent(ate(summary))
    expect_identical(fit$control, "old")
    expect_identical(fit$effects$subgroup[-1], paste("size =", c("small", "medium", "large")))
  }
}

# With NaN as a missing value, a date as a covariate and a block, and decimals and big integers.
expect_types_as_rows <- function(connection) {
  d <- metric_trial(2000)[c("user", "spend", "before", "variant", "sessions")]
  put_table(connection, d)
  table <- dplyr::tbl(connection, dbplyr::sql(
    "SELECT CAST(\"user\" AS BIGINT) AS \"user\", variant, CAST(spend AS DECIMAL(9, 2)) AS spend,
       CASE WHEN sessions = 2 THEN CAST('NaN' AS FLOAT8) ELSE before END AS before,
       DATE '2025-01-01' + CAST(sessions > 3 AS INTEGER) AS day, TIMESTAMP '2025-01-01' AS seen
     FROM users"
  ))
  expect_summed_as_rows(table, cbind(spend, before > 1) ~ variant, ~ day)
  expect_summed_as_rows(table, spend ~ variant, ~ before, blocks = ~ day)
  expect_refusal(summed(spend ~ variant, table, ~ seen), "The column `seen`, of type")
}

# Interrupts a child R two seconds into a slow summary, and returns what it said and then counted.
interrupt_summary <- function(connect, slow_table) {
  child <- callr::r_bg(function(connect, slow_table) {
    connection <- connect()
    table <- dplyr::tbl(connection, dbplyr::sql(slow_table))
    crossEstimation::engine_info()
    cat("started\n")
    said <- utils::capture.output(type = "message", invisible(tryCatch({
      crossEstimation::trial_moments(y ~ w, table, id = ~ id, in_database = TRUE)
      Sys.sleep(30)
    }, interrupt = function(i) NULL, error = function(e) message(conditionMessage(e)))))
    c(paste(said, collapse = " "), DBI::dbGetQuery(connection, "SELECT 7 AS n")$n)
  }, list(connect, slow_table))
  while (child$is_alive() && !"started" %in% child$read_output_lines()) child$poll_io(1000)
  Sys.sleep(2)
  child$interrupt()
  child$wait(120000)
  child$get_result()
}
