# dbplyr warns that this driver is old.
withr::local_options(rlib_warning_verbosity = "quiet")

open_connection <- function() {
  DBI::dbConnect(RPostgreSQL::PostgreSQL(), host = Sys.getenv("PGHOST"), user = "tester",
                 dbname = "postgres")
}

connect <- function(env = parent.frame()) {
  connection <- open_connection()
  DBI::dbExecute(connection, "SET client_min_messages = error; DROP SCHEMA public CASCADE;
                              CREATE SCHEMA public")
  withr::defer(DBI::dbDisconnect(connection), env)
  connection
}

source("../testthat/database-cases.R", local = TRUE)

test_that("rows are fetched from a table or a query, though the driver has no dbIsValid", {
  connection <- connect()
  d <- metric_trial(25000)
  table <- put_table(connection, d)
  form <- metric_forms$all
  rows <- as.data.frame(dplyr::collect(table))
  expect_as_rows(summarise_form(form, table), form, rows)
  query <- DBI::dbSendQuery(connection, "SELECT * FROM users")
  expect_as_rows(summarise_form(form, query), form, rows)
  expect_error(summarise_form(form, query), "has been cleared")
})

test_that("an enum keeps its order, and other types are read as in rows", {
  connection <- connect()
  expect_types_as_rows(connection)
  put_table(connection, enum_trial())
  DBI::dbExecute(connection, "
    CREATE TYPE size AS ENUM ('small', 'medium', 'large'); CREATE TYPE arm AS ENUM ('old', 'new');
    ALTER TABLE users ALTER size TYPE size USING size::size,
      ALTER variant TYPE arm USING variant::arm")
  table <- suppressWarnings(dplyr::tbl(connection, "users"))
  expect_enums_in_order(table)
  by_uuid <- dplyr::mutate(table, user = dbplyr::sql("CAST(md5(CAST(\"user\" AS TEXT)) AS UUID)"))
  expect_equal(coef(ate(summed(spend ~ variant, by_uuid))),
               coef(ate(spend ~ variant, enum_trial(), control = "old")))
})

test_that("nothing is written, and a failure says whether the connection still works", {
  connection <- connect()
  table <- put_table(connection, metric_trial(500))
  DBI::dbExecute(connection, "SET default_transaction_read_only = on")
  expect_equal(sum(summed(spend ~ variant, table, ~ before + country)$rows), 500)
  failing <- dplyr::mutate(table, spend = dbplyr::sql("spend / orders"))
  expect_error(summed(spend ~ variant, failing), "division by zero.*still works")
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
