# dbplyr warns that this driver is old.
withr::local_options(rlib_warning_verbosity = "quiet")

open_connection <- function() {
  DBI::dbConnect(RPostgreSQL::PostgreSQL(), host = Sys.getenv("PGHOST"), user = "tester",
                 dbname = "postgres")
}

connect <- function(env = parent.frame()) emptied_postgresql(open_connection(), env)

source("postgresql-cases.R", local = TRUE)

test_that("dates and REALs are read through a driver that describes them as RPostgres does", {
  connection <- connect()
  typed_table(connection, c(day = "DATE", r = "REAL"), c("'2025-01-01'", "'2025-01-02'"),
              c("0.1", "0.7", "0.3"))
  table <- dplyr::tbl(relay_to(connection, "PqConnection"), "users")
  expect_summed_as_rows(table, cbind(spend, r == 0.1) ~ variant, ~ day)
  expect_fetched_as_rows(table, cbind(spend, r == 0.1) ~ variant, ~ day)
})

test_that("a failure in a transaction, or a lost server, is told of", {
  connection <- connect()
  table <- put_table(connection, metric_trial(500))
  failing <- dplyr::mutate(table, spend = dbplyr::sql("spend / orders"))
  DBI::dbExecute(connection, "BEGIN")
  expect_error(summed(spend ~ variant, failing), "cannot be used .* end its transaction")
  DBI::dbExecute(connection, "ROLLBACK")
  fatal <- dplyr::filter(table, dbplyr::sql("pg_terminate_backend(pg_backend_pid())"))
  expect_error(summed(spend ~ variant, fatal), "Nothing was written.*until you reconnect")
})

test_that("an interrupt leaves the connection usable", {
  slow <- "SELECT id, id % 2 AS w, random() AS y FROM generate_series(1, 2000) id, pg_sleep(2)"
  found <- interrupt_summary(`environment<-`(open_connection, globalenv()), slow)
  expect_match(found[1], "Interrupted. Nothing was written to it, and the connection still works")
  expect_identical(found[2], "7")
})
