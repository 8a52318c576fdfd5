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

expect_fetched_as_rows <- function(table, formula, covariates = NULL, ...) {
  rows <- as.data.frame(dplyr::collect(table))
  folds <- if (!is.null(covariates)) trial_folds(rows$user)
  expect_equal(unwarned(ate(trial_moments(formula, table, covariates, ~ user, ...)))$effects,
               unwarned(ate(formula, rows, covariates, "lasso", folds = folds, ...))$effects)
}

execute <- function(connection, ...) {
  for (statement in c(...)) DBI::dbExecute(connection, statement)
  connection
}

# A small trial with more columns, of some `types` by name. Each takes its SQL values in turn.
typed_table <- function(connection, types, ..., d = metric_trial(630)) {
  put_table(connection, cbind(d[c("user", "spend", "variant")], place = seq_len(nrow(d)) - 1L))
  for (k in seq_along(types)) {
    values <- list(...)[[k]]
    if (types[k] == "DATE") values <- paste("DATE", values)
    cases <- paste("WHEN", seq_along(values) - 1, "THEN", values, collapse = " ")
    execute(connection, paste("ALTER TABLE users ADD", names(types)[k], types[k]),
            sprintf("UPDATE users SET %s = CASE place %% %d %s END", names(types)[k],
                    length(values), cases))
  }
  dplyr::tbl(connection, "users")
}

# The three codes are one number as doubles.
expect_codes_apart <- function(connection, type, start = "170000000000000000") {
  d <- metric_trial(630)
  table <- typed_table(connection, c(code = type), paste0(start, 1:3), d = d)
  d$code <- paste0(start, 1:3)
  for (form in list(list(spend ~ code), list(spend ~ variant, blocks = ~ code),
                    list(spend ~ variant, subgroups = ~ code))) {
    expect_equal(quietly(ate(do.call(summed, c(form[1], list(table), form[-1]))))$effects,
                 quietly(do.call(ate, c(form[1], list(d), form[-1])))$effects)
  }
  for (term in c("I(code %% 2)", "I(code == 1.7e18)", "factor(code + 0)")) {
    expect_refusal(summed(spend ~ variant, table, blocks = reformulate(term)),
                   "`code` holds codes beyond 2\\^53")
  }
}
