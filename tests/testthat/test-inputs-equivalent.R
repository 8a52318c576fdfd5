# Untidy forms of an input must give the answer of its clean form.
for (package in c("bit64", "data.table", "haven", "Matrix", "tibble")) {
  skip_if_not_installed(package)
}

d <- frame_trial()
clean <- figures(y ~ w, d, ~ ., repeats = 1)
expect_clean <- function(data, ...) expect_equal(figures(y ~ w, data, ~ ., repeats = 1, ...), clean)
with_column <- function(name, value) replace(d, name, list(value))

test_that("tibbles and data tables are data frames", {
  expect_clean(tibble::as_tibble(d))
  expect_clean(data.table::as.data.table(d))
})

test_that("columns of any class are their numbers or categories", {
  ages <- list(haven::labelled(d$age, c(oldest = 99)), bit64::as.integer64(d$age),
               as.Date(d$age, origin = "1970-01-01"), as.difftime(d$age, units = "days"),
               as.POSIXct(d$age, origin = "1970-01-01"), as.integer(d$age), matrix(d$age))
  for (age in ages) expect_clean(with_column("age", age))
  expect_clean(with_column("smoker", d$smoker == 1))
  expect_clean(with_column("site", as.character(d$site)))
  expect_clean(with_column("site", as.ordered(d$site)))
  expect_clean(with_column("site", factor(d$site, c("a", "unused", "b", "c"))))
  expect_clean(with_column("y", haven::labelled(d$y, c(none = 0))))
  expect_clean(with_column("y", matrix(d$y)))
  expect_equal(figures(y ~ w, with_column("y", bit64::as.integer64(round(d$y)))),
               figures(round(y) ~ w, d))
})

test_that("SPSS codes for missing values are missing", {
  coded <- haven::labelled_spss(replace(d$age, 1:9, 999), c(refused = 999), na_values = 999)
  expect_equal(figures(y ~ w, with_column("age", coded), ~ age, "ols"),
               figures(y ~ w, with_column("age", replace(d$age, 1:9, NA)), ~ age, "ols"))
})

test_that("names may have spaces, accents and other scripts", {
  renamed <- d
  names(renamed) <- c("the arm", "\u00e2ge", "\u5f97\u70b9", "a:b", "si te", "my y")
  fit <- seeded(ate(`my y` ~ `the arm`, renamed, ~ ., repeats = 1))
  expect_equal(fit$effects$estimate, clean[1])
  expect_setequal(fit$importance$covariate, names(renamed)[2:5])
  expect_equal(figures(`my y` ~ `the arm`, renamed, ~ . - `a:b`, "ols"),
               figures(y ~ w, d, ~ age + score + site, "ols"))
})

test_that("transformations and interactions are the columns of model.matrix", {
  covariates <- ~ poly(age, 2) + score * site + score:smoker
  expect_equal(figures(y ~ w, d, covariates, "ols"),
               figures(y ~ w, d, model.matrix(covariates, d)[, -1], "ols"))
  expect_equal(figures(I(y - score) ~ w, d, ~ score, "ols"), figures(y ~ w, d, ~ score, "ols"))
})

test_that("the 2017 functions take every form of X, Y and W", {
  set.seed(2)
  X <- matrix(rbinom(150 * 4, 1, 0.2), 150)
  Y <- d$y + 3 * X[, 1]
  for (estimator in list(ate.glmnet, ate.randomForest)) {
    expected <- seeded(estimator(X + 0, Y, d$w))
    for (form in list(X, X == 1, as.data.frame(X), tibble::as_tibble(as.data.frame(X)),
                      Matrix::Matrix(X, sparse = TRUE), Matrix::Matrix(X == 1, sparse = TRUE))) {
      expect_equal(seeded(estimator(form, Y, d$w)), expected)
    }
    expect_equal(seeded(estimator(X, matrix(Y), matrix(d$w))), expected)
    expect_equal(seeded(estimator(X, Y, d$w == 1)), expected)
    expect_equal(seeded(estimator(X, Y + 1e9, d$w)), expected, tolerance = 1e-5)
    expect_equal(seeded(estimator(d$score, Y, d$w)), seeded(estimator(cbind(d$score), Y, d$w)))
  }
  path <- function(x, y) lasso_path(x, y)
  expect_equal(path(X == 1, matrix(Y)), path(X + 0, Y))
})

test_that("the treatment may be coded in any way", {
  for (w in list(d$w + 1, d$w == 1, factor(d$w, 0:2, c("z", "a", "unused")),
                 c("Control", "Active")[d$w + 1], c("PLACEBO", "Drug")[d$w + 1],
                 haven::labelled(d$w, c(sham = 0, real = 1)), bit64::as.integer64(d$w))) {
    expect_silent(expect_clean(with_column("w", w)))
  }
})

test_that("the control is the one given, or else the one that the type implies", {
  control_of <- function(w, ...) ate(y ~ w, with_column("w", w), ...)$control
  expect_equal(control_of(d$w, control = 1), "1")
  expect_equal(coef(ate(y ~ w, d, control = 1))[[1]], -coef(ate(y ~ w, d))[[1]])
  expect_equal(control_of(c(10, 2)[d$w + 1]), "2")
  expect_equal(control_of(d$w == 0), "FALSE")
  expect_equal(control_of(haven::labelled(d$w, c(sham = 1)), control = "sham"), "1")
  expect_message(expect_equal(control_of(c("b", "Z")[d$w + 1]), "Z"), "Taking \"Z\"")
  expect_message(control_of(c("control", "placebo")[d$w + 1]), "Taking \"control\"")
  expect_message(control_of(factor(c("placebo", "drug")[d$w + 1])), "Taking \"drug\"")
  expect_output(print(ate(y ~ w, d, control = 1)), "the control is \"1\"")
})

test_that("the units and origin of a covariate, and the origin of the outcome, do not matter", {
  for (learner in tuned_learners) {
    run <- function(data) figures(y ~ w, data, ~ ., learner, repeats = 1)
    expected <- run(d)
    for (age in list(d$age * 1e-8, d$age * 1e8, d$age + 1e9)) {
      expect_equal(run(with_column("age", age)), expected, tolerance = 1e-6)
    }
    expect_equal(run(with_column("y", d$y + 1e9)), expected, tolerance = 1e-5)
  }
})

test_that("a binary outcome's effect is on the scale of its coding", {
  event <- d$y > median(d$y)
  for (learner in tuned_learners) {
    run <- function(y) figures(y ~ w, with_column("y", y), ~ ., learner, repeats = 1)
    expected <- run(event + 0)
    expect_equal(run(event), expected)
    expect_equal(run(event + 1), expected)
    expect_equal(run(100 * event), 100 * expected)
  }
  run <- function(y) unlist(seeded(ate.randomForest(d[2:5], y, d$w))[1:2])
  expect_equal(run(100 * event), run(event) * c(100, 1e4))
  expect_equal(run(0.1 * event), run(event) * c(0.1, 0.01))
})
