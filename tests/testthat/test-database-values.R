need_packages("DBI", "RSQLite", "dbplyr", "dplyr", "withr")

connect <- function(env = parent.frame()) {
  withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite(), ":memory:"), .local_envir = env)
}

test_that("a blank among SQLite's numbers is never fetched as 0, and the advice works", {
  connection <- connect()
  d <- metric_trial(200)
  table <- put_table(connection, d)
  execute(connection, "UPDATE users SET spend = '', k = 'none' WHERE rowid % 10 = 0")
  fetched <- function(data) coef(quietly(ate(trial_moments(spend ~ variant, data, id = ~ user))))
  expect_error(fetched(DBI::dbSendQuery(connection, "SELECT * FROM users")), "`spend` .*holds text")
  expect_error(fetched(table), "`spend` .*holds text.*spend = na_if\\(spend, \"\"\\)")
  expected <- coef(ate(spend ~ variant, d[1:200 %% 10 != 0, ]))
  expect_equal(fetched(dplyr::mutate(table, spend = na_if(spend, ""))), expected)
  untyped <- dplyr::mutate(table, spend = dbplyr::sql("COALESCE(spend, 0)"))
  expect_equal(coef(quietly(ate(summed(spend ~ variant, untyped)))), expected)
})

test_that("numbers held as text are compared as in rows, or refused by name", {
  d <- transform(metric_trial(200), score = c("2", "10", "7", "4"))
  table <- put_table(connect(), d)
  expect_equal(coef(quietly(ate(summed(score >= 5 ~ variant, table)))),
               coef(quietly(ate(as.double(score) >= 5 ~ variant, d))))
  expect_refusal(summed(I(spend * (score >= 5)) ~ variant, table), "text or dates in `score`")
})

test_that("codes beyond 2^53 stay apart", {
  expect_codes_apart(connect(), "BIGINT")
})

test_that("the folds of a database are those of past releases", {
  expect_identical(trial_folds(c(1, 17, 2^40, -5), in_database = TRUE), c(5L, 10L, 6L, 10L))
  expect_identical(trial_folds(c("a", "user-17", "\u00e9"), 7, 3, in_database = TRUE),
                   c(1L, 4L, 3L))
})

test_that("an unknown database is refused by name, and is asked only for its rows", {
  connection <- connect()
  d <- metric_trial(200)
  put_table(connection, d)
  table <- dplyr::tbl(relay_to(connection, "WarehouseConnection"), "users")
  seen <- dbplyr::remote_con(table)@seen
  seen$queries <- NULL
  expect_advice(summed(spend ~ variant, table), "WarehouseConnection. Leave out `in_database`",
                coef(ate(trial_moments(spend ~ variant, table, id = ~ user))),
                coef(ate(spend ~ variant, d)))
  expect_length(seen$queries, 1)
})
