# What must hold on PostgreSQL through every driver. Whoever sources this defines `connect()`.

source("../testthat/database-cases.R", local = TRUE)
source("server-cases.R", local = TRUE)

test_that("an enum keeps its order, and other types are read as in rows", {
  connection <- connect()
  expect_types_as_rows(connection)
  put_table(connection, enum_trial())
  execute(connection, "CREATE TYPE size AS ENUM ('small', 'medium', 'large')",
          "CREATE TYPE \"The arm\" AS ENUM ('old', 'new')", "CREATE DOMAIN amount AS FLOAT8",
          "ALTER TABLE users ALTER size TYPE size USING size::size, ALTER spend TYPE amount,
             ALTER variant TYPE \"The arm\" USING variant::\"The arm\"")
  table <- suppressWarnings(dplyr::tbl(connection, "users"))
  expect_enums_in_order(table)
  by_uuid <- dplyr::mutate(table, user = dbplyr::sql("CAST(md5(CAST(\"user\" AS TEXT)) AS UUID)"))
  expect_equal(coef(ate(summed(spend ~ variant, by_uuid))),
               coef(ate(spend ~ variant, enum_trial(), control = "old")))
})

test_that("a REAL is the number that is fetched, and a boolean is a logical", {
  connection <- connect()
  table <- typed_table(connection, c(r = "REAL", flag = "BOOLEAN"), c("0.1", "0.7"),
                       c("TRUE", "FALSE", "NULL"))
  expect_identical(sort(unique(dplyr::pull(table, r))), c(0.1, 0.7))
  expect_summed_as_rows(table, cbind(spend, r == 0.1, r >= 0.7) ~ variant, ~ flag)
  expect_summed_as_rows(table, spend ~ flag, subgroups = ~ r)
  expect_summed_as_rows(table, flag ~ variant)
})

test_that("nothing is written, and a failure says whether the connection still works", {
  connection <- connect()
  table <- put_table(connection, metric_trial(500))
  execute(connection, "SET default_transaction_read_only = on")
  expect_equal(sum(summed(spend ~ variant, table, ~ before + country)$rows), 500)
  failing <- dplyr::mutate(table, spend = dbplyr::sql("spend / orders"))
  expect_error(summed(spend ~ variant, failing), "division by zero.*still works")
})
