# For the tests of summing in a database.

put_table <- function(connection, rows, name = "users") {
  DBI::dbWriteTable(connection, name, rows, overwrite = TRUE, row.names = FALSE)
  dplyr::tbl(connection, name)
}

summed <- function(formula, table, ...) {
  quietly(trial_moments(formula, table, ..., id = ~ user, in_database = TRUE))
}

# The rows are as the database gives them back, since SQLite has no logical type.
expect_summed_as_rows <- function(table, formula, covariates = NULL, ..., learner = "lasso") {
  rows <- as.data.frame(dplyr::collect(table))
  folds <- if (!is.null(covariates)) trial_folds(rows$user, in_database = TRUE)
  expected <- unwarned(ate(formula, rows, covariates, learner, folds = folds, ...))
  found <- unwarned(ate(summed(formula, table, covariates, ...), learner = learner))
  fields <- c("effects", "unadjusted", "arms", "vcov", "dropped", "event", "balance")
  expect_equal(found[fields], expected[fields], tolerance = 1e-8, label = deparse1(formula))
}

# For a database that has the collation NOCASE.
expect_case_kept <- function(connection) {
  d <- metric_trial(900)[c("user", "spend", "variant", "country")]
  d$country[1:300] <- toupper(d$country[1:300])
  table <- dplyr::mutate(put_table(connection, d), country = dbplyr::sql("country COLLATE NOCASE"),
                         "(rows)" = 2)
  suppressWarnings(expect_summed_as_rows(table, spend ~ variant, ~ country, learner = "ols"))
}
