# What must hold on every database whose columns have strict types. Whoever sources this defines
# `connect()`.

test_that("rows are fetched from a table or a query, in several chunks", {
  connection <- connect()
  table <- put_table(connection, metric_trial(25000))
  form <- metric_forms$all
  rows <- as.data.frame(dplyr::collect(table))
  expect_as_rows(summarise_form(form, table), form, rows)
  query <- DBI::dbSendQuery(connection, "SELECT * FROM users")
  expect_as_rows(summarise_form(form, query), form, rows)
  expect_error(summarise_form(form, query), "has been cleared")
})

test_that("dates, decimals and short floats are read as in rows", {
  table <- typed_table(connect(), c(day = "DATE", price = "DECIMAL(9, 2)", r = "FLOAT4"),
                       c("'2025-01-01'", "'2025-01-02'", "'2025-02-01'"),
                       c("0.1", "2.35", "NULL", "7", "0.3"), c("0.1", "0.7"))
  expect_summed_as_rows(table, cbind(spend, price == 0.1, r > 0.1) ~ variant, ~ day)
  expect_summed_as_rows(table, spend ~ variant, ~ price + r, blocks = ~ day,
                        subgroups = ~ I(day > as.Date("2025-01-15")))
})

test_that("long codes stay apart, as big integers and as decimals", {
  for (type in c("BIGINT", "DECIMAL(30, 0)", "DECIMAL(30, 2)")) {
    expect_codes_apart(connect(), type)
  }
})

test_that("labels that differ in case, accents or last spaces stay apart", {
  d <- transform(metric_trial(1000), site = c("e", "E", "\u00e9", "e ", "\u4e2d"))
  suppressWarnings(expect_summed_as_rows(put_table(connect(), d), spend ~ variant, ~ site))
})

test_that("fifty covariates are summed", {
  d <- data.frame(metric_trial(400)[c("user", "spend", "variant")], matrix(rnorm(400 * 50), 400))
  expect_summed_as_rows(put_table(connect(), d), spend ~ variant, ~ . - user)
})
