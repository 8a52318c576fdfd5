# Other servers are reached by the drivers of PostgreSQL and MariaDB. SQLite stands in for them.

expect_only_fetched <- function(classes, version, named) {
  connection <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite(), ":memory:"))
  put_table(connection, metric_trial(900))
  relay <- relay_to(connection, classes, version)
  table <- dplyr::tbl(relay, "users")
  expect_refusal(summed(spend ~ variant, table), paste0(named, ".*Leave out `in_database`"))
  expect_fetched_as_rows(table, spend ~ variant, ~ country)
  expect_false(any(grepl("pg_", relay@seen$queries)))
}

test_that("a server that is not known is refused by name, and its catalogue is left alone", {
  expect_only_fetched(c("RedshiftConnection", "PqConnection"), NULL, "Redshift")
  expect_only_fetched("PqConnection", "PostgreSQL 8.0.2 on i686-pc-linux-gnu, Redshift 1.0.7",
                      "Redshift")
  expect_only_fetched("PqConnection", "CockroachDB CCL v23.1.11 (x86_64-pc-linux-gnu)", "Cockroach")
  expect_only_fetched("PqConnection", "PostgreSQL 11.2-YB-2.20.0.0-b0 on x86_64, 64-bit", "YB")
  expect_only_fetched("MariaDBConnection", "8.0.36", "MySQL")
  expect_only_fetched("MariaDBConnection", "10.3.39-MariaDB", "10.3.39-MariaDB")
})
