# The outcome or the treatment among the covariates, under another name.
d <- frame_trial(200)[c("y", "w", "age", "score")]
with_column <- function(column, formula = y ~ w, data = d) {
  ate(formula, cbind(data, extra = column), ~ ., "lasso")
}

test_that("a recoded outcome is refused as a copy is", {
  for (copy in list(100 * d$y, 3 - d$y, log(d$y), rank(d$y), replace(d$y, 1:20, NA))) {
    expect_refusal(with_column(copy), "`extra` equals the outcome")
  }
  events <- transform(d, y = as.numeric(y > 11))
  expect_refusal(with_column(c("no", "yes")[events$y + 1], data = events), "`extra` equals")
  expect_refusal(ate(logged ~ w, transform(d, logged = log(y)), ~ .), "`y` equals the outcome")
  expect_refusal(ate(log(y) ~ w, d, ~ age + sqrt(y)), "includes the outcome, `y`")
})

test_that("a near copy of the outcome draws a warning, and a good baseline does not", {
  set.seed(1)
  expect_warning(with_column(d$y + rnorm(200, sd = 0.02)), "`extra` predicts the outcome almost")
  expect_warning(with_column(round(d$y)), "`extra` predicts the outcome almost")
  expect_no_warning(with_column(d$y - d$w + rnorm(200, sd = 0.3)))
})

test_that("of a change score, only the baseline may be a covariate", {
  d$before <- d$score + 8
  d$after <- d$y
  expect_finite(ate(I(after - before) ~ w, d, ~ before, "ols"))
  expect_finite(ate(I(before - after) ~ w, d, ~ before, "ols"))
  expect_refusal(ate(I(after - before) ~ w, d, ~ after), "`after`.*baseline")
  expect_refusal(ate(I(before - after) ~ w, d, ~ after), "`after`.*baseline")
  expect_refusal(ate(change ~ w, transform(d, change = after - before), ~ after + before),
                 "`after` less `before` equals the outcome")
})

test_that("a recoded treatment is refused or named", {
  expect_refusal(with_column(replace(d$w, 1:7, NA)), "`extra` is fixed by the treatment")
  expect_refusal(with_column(replace(c("A", "B")[d$w + 1], 1:7, "")), "`extra` is fixed by")
  expect_refusal(with_column(ifelse(d$w == 1, d$age, NA)), "`extra` is missing in the whole of")
  named <- function(fit) expect_match(unwarned(fit)$notes, "`extra` tells the arms", all = FALSE)
  named(with_column(replace(d$w, 1:3, 1 - d$w[1:3])))
  named(with_column(1:200, data = d[order(d$w), ]))
  expect_no_warning(with_column(1:200))
})
