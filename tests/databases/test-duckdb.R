connect <- function(env = parent.frame(), ...) {
  connection <- DBI::dbConnect(duckdb::duckdb(), ...)
  withr::defer(DBI::dbDisconnect(connection), env)
  connection
}

source("../testthat/database-cases.R", local = TRUE)
source("server-cases.R", local = TRUE)

test_that("big integers may come as integer64", {
  connection <- connect(bigint = "integer64")
  table <- dplyr::mutate(put_table(connection, metric_trial(400)),
                         user = dbplyr::sql("\"user\"::BIGINT"), wave = dbplyr::sql("wave::BIGINT"))
  expect_summed_as_rows(table, spend ~ variant, ~ before, blocks = ~ wave)
  expect_fetched_as_rows(table, spend ~ variant, ~ before, blocks = ~ wave)
  expect_codes_apart(connection, "BIGINT")
})

test_that("an enum keeps its order, and other types are read as in rows", {
  connection <- connect()
  expect_types_as_rows(connection)
  expect_case_kept(connection)
  table <- put_table(connection, transform(metric_trial(900), member = member == 1))
  expect_summed_as_rows(table, spend ~ variant, ~ member * country)
  for (id in c("hash(\"user\")",
               "CASE WHEN \"user\" % 9 = 0 THEN 'NaN' ELSE \"user\"::DOUBLE END")) {
    summary <- summed(spend ~ variant, dplyr::mutate(table, user = dbplyr::sql(!!id)))
    expect_equal(sum(summary$rows, summary$dropped), 900)
  }
  days <- dplyr::mutate(table, day = dbplyr::sql("DATE '2025-01-01' + sessions::INTEGER"))
  expect_refusal(summed(spend ~ variant, days, ~ I(day > median(day))), "median\\(day\\)")
  d <- transform(enum_trial(), size = factor(size, c("small", "medium", "large")),
                 variant = factor(variant, c("old", "new")))
  expect_enums_in_order(put_table(connection, d))
})

test_that("a database that is read only is enough, and one that is closed is told of", {
  file <- withr::local_tempfile()
  connection <- DBI::dbConnect(duckdb::duckdb(file))
  put_table(connection, metric_trial(500))
  DBI::dbDisconnect(connection)
  connection <- DBI::dbConnect(duckdb::duckdb(file, read_only = TRUE))
  table <- dplyr::tbl(connection, "users")
  expect_equal(sum(summed(spend ~ variant, table, ~ before + country)$rows), 500)
  DBI::dbDisconnect(connection)
  expect_error(summed(spend ~ variant, table), "until you reconnect")
})

test_that("an interrupt leaves the connection usable", {
  slow <- "SELECT range AS id, range % 2 AS w, random() AS y FROM range(100000000000)"
  open_connection <- `environment<-`(function() DBI::dbConnect(duckdb::duckdb()), globalenv())
  found <- interrupt_summary(open_connection, slow)
  expect_match(found[1], "Nothing was written to it, and the connection still works")
  expect_identical(found[2], "7")
})
