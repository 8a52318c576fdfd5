# What must hold on MariaDB through every driver. Whoever sources this defines `connect()`.

has_infinity <- FALSE
source("../testthat/database-cases.R", local = TRUE)
source("server-cases.R", local = TRUE)

test_that("MariaDB's own types are read as in rows", {
  table <- typed_table(
    connect(), c(flag = "BOOLEAN", size = "ENUM('small', 'large')",
                 site = "VARCHAR(9) CHARACTER SET latin1", seen = "DATETIME"),
    c("0", "1"), c("'small'", "'large'", "'large'"),
    c("'e'", "'\u00e9'", "'f'", "'g'", "'e'", "'f'", "'g'"), "'2025-01-01 10:00:00'"
  )
  expect_summed_as_rows(table, cbind(spend, !flag) ~ variant, ~ size + site)
  expect_summed_as_rows(table, spend ~ flag)
  expect_refusal(summed(spend ~ variant, table, ~ seen), "The column `seen`, of type")
  expect_codes_apart(connect(), "BIGINT UNSIGNED", "1800000000000000000")
})

test_that("a bit is a logical", {
  d <- metric_trial(630)
  table <- typed_table(connect(), c(one = "BIT(1)"), c("0", "1", "1", "NULL", "0"), d = d)
  d$one <- c(FALSE, TRUE, TRUE, NA, FALSE)
  for (in_database in c(FALSE, TRUE)) {
    for (form in list(list(one ~ variant), list(spend ~ variant, subgroups = ~ one))) {
      summary <- quietly(do.call(trial_moments, c(form[1], list(table), form[-1], id = ~ user,
                                                  in_database = in_database)))
      expect_equal(quietly(ate(summary))$effects,
                   quietly(do.call(ate, c(form[1], list(d), form[-1])))$effects)
    }
  }
})

test_that("a term that passes through infinity is refused, unless its rows avoid that", {
  table <- put_table(connect(), metric_trial(900))
  expect_refusal(summed(cbind(spend, 0 * log(orders)) ~ variant, table),
                 "`0 \\* log\\(orders\\)` is infinite.*MariaDB has no infinity")
  expect_refusal(summed(spend ~ variant, table, blocks = ~ I(k / orders > 1)), "has no infinity")
  expect_summed_as_rows(table, ifelse(orders > 0, spend / orders, 0) ~ variant)
})
