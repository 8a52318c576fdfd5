connect <- function(env = parent.frame(), booleans.as.text = 0) {
  emptied_postgresql(env = env, DBI::dbConnect(
    odbc::odbc(), driver = odbc_driver("psqlodbcw.so"), servername = server_folder("PGHOST"),
    uid = "tester", database = "postgres", BoolsAsChar = booleans.as.text
  ))
}

source("postgresql-cases.R", local = TRUE)

test_that("booleans are summed, though the driver gives them as text by default", {
  d <- transform(metric_trial(900), member = member == 1, new = variant != "control")
  table <- put_table(connect(booleans.as.text = 1), d)
  expect_type(dplyr::pull(table, new), "character")
  found <- quietly(ate(summed(I(spend * member) ~ new, table, ~ I(age > 50))))
  expected <- quietly(ate(I(spend * member) ~ new, d, ~ I(age > 50), "lasso",
                          folds = trial_folds(d$user, in_database = TRUE)))
  expect_equal(unname(coef(found)), unname(coef(expected)))
})
