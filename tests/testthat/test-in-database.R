need_packages("DBI", "RSQLite", "dbplyr", "dplyr", "withr", "callr")

connect <- function(env = parent.frame()) {
  connection <- DBI::dbConnect(RSQLite::SQLite(), ":memory:")
  withr::defer(if (DBI::dbIsValid(connection)) DBI::dbDisconnect(connection), env)
  connection
}

test_that <- test_despite_design

source(test_path("database-cases.R"), local = TRUE)

test_that("text in a column of numbers is refused, and is not summed as 0", {
  connection <- connect()
  table <- put_table(connection, metric_trial(500))
  DBI::dbExecute(connection, "update users set spend = 'NA' where rowid = 400")
  expect_refusal(summed(spend ~ variant, table), "`spend` is a column of numbers, but holds text")
})

test_that("a column is what it holds, whatever its declared type or collation", {
  connection <- connect()
  expect_case_kept(connection)
  DBI::dbExecute(connection, "create table days (user integer, spend real, variant text, day date)")
  DBI::dbExecute(connection, "insert into days select user, spend, variant,
                              date('2025-01-01', (user % 3) || ' days') from users")
  table <- dplyr::tbl(connection, "days")
  suppressWarnings(expect_summed_as_rows(table, spend ~ variant, ~ day))
  blobs <- dplyr::mutate(table, day = dbplyr::sql("randomblob(1)"))
  expect_refusal(summed(spend ~ variant, blobs, ~ day), "`day`, of type blob")
})

test_that("a database that is read only, fails, or is gone is told of, and is not written to", {
  connection <- connect()
  table <- put_table(connection, metric_trial(500))
  DBI::dbExecute(connection, "pragma query_only = on")
  expect_equal(sum(summed(spend ~ variant, table, ~ before + country)$rows), 500)
  failing <- dplyr::mutate(table, spend = dplyr::sql("abs(-9223372036854775807 - (k > 1))"))
  expect_error(summed(spend ~ variant, failing), "overflow.*Nothing was written.*still works")
  DBI::dbDisconnect(connection)
  expect_error(summed(spend ~ variant, table), "cannot be used until you reconnect")
})

test_that("too many combinations are refused before they are all fetched", {
  table <- put_table(connect(), data.frame(user = 1:520000, variant = 0:1, spend = 1))
  expect_refusal(summed(spend ~ variant, table, blocks = ~ I(user + 0)),
                 "over 500,000 combinations")
})

test_that("what is no table in a database is refused by name", {
  d <- metric_trial(100)
  expect_refusal(summed(spend ~ variant, d), "needs a dbplyr table")
  spark <- structure(list(), class = c("tbl_spark", "tbl_sql", "tbl_lazy", "tbl"))
  expect_refusal(trial_moments(spend ~ variant, spark, id = ~ user), "sparklyr table is not supp")
  expect_refusal(summed(spend ~ variant, spark), "sparklyr table is not supported")
})
