d <- frame_trial()
X <- cbind(age = d$age, score = d$score)
with_column <- function(name, value) replace(d, name, list(value))

test_that("data that cannot be an experiment is refused", {
  for (estimator in list(ate.glmnet, ate.randomForest)) {
    expect_refusal(estimator(X, d$y[-1], d$w), "`Y` has 149 values, but `X` has 150 rows")
    expect_refusal(estimator(X, d$y, d$w[-1]), "`W` has 149 values")
    expect_refusal(estimator(X[0, ], numeric(), numeric()), "no rows")
    expect_refusal(estimator(X, d$y, rep(1, 150)), "Arm \"0\" has no unit")
    expect_refusal(estimator(X, d$y, c(1, rep(0, 149))), "Arm \"1\" has only one unit")
    expect_refusal(estimator(X, d$y, d$w + 1), "`W` must be 0 for control and 1 for treated")
    expect_refusal(estimator(X, factor(d$y > 9), d$w), "`Y` must be numeric or logical")
  }
  expect_refusal(lasso_path(X, d$y[-1]), "`y` has 149 values")
  expect_refusal(lasso_path(X, rep(2, 150)), "y is constant")
  expect_refusal(lasso_path(X, d$y, weights = 1:3), "weights has 3 values")
  expect_refusal(ate(y ~ w, d, X[-1, ]), "`covariates` has 149 rows")
  expect_refusal(ate(y ~ w, d[0, ]), "no rows")
  expect_refusal(ate(y ~ w, d[d$w == 1, ]), "single arm")
  expect_refusal(ate(y ~ w, with_column("y", ifelse(d$w == 1, NA, d$y))), "Arm \"1\" has no unit")
  expect_refusal(ate(y ~ w, with_column("w", c(2, d$w[-1]))), "Arm \"2\" has only one unit")
  expect_refusal(ate(y ~ score, d), "150 different values in 150 rows")
})

test_that("missing values in the matrix functions are located, and point to ate()", {
  X[7, 2] <- NA
  where <- "missing value in row 7, column `score`.*ate\\(\\)"
  expect_refusal(ate.glmnet(X, d$y, d$w), where)
  expect_refusal(ate.randomForest(X, d$y, d$w), where)
  expect_refusal(lasso_path(X, d$y), where)
  expect_refusal(cv_lasso(unname(X > 0), d$y), "row 7, column 2")
  expect_refusal(ate.randomForest(data.frame(g = replace(d$site, 3, NA)), d$y, d$w), "row 3")
  expect_refusal(ate.glmnet(d$age, replace(d$y, 4, NA), d$w), "`Y` .* row 4.*ate\\(\\)")
  expect_refusal(ate.glmnet(d$age, d$y, replace(d$w == 1, 5, NA)), "`W` .* row 5.*ate\\(\\)")
})

test_that("infinite and extreme values are refused anywhere", {
  X[9, 1] <- -Inf
  expect_refusal(ate.glmnet(X, d$y, d$w), "`age` is infinite in row 9")
  expect_refusal(lasso_path(X, d$y), "`age` is infinite in row 9")
  expect_refusal(ate(y ~ w, d, X), "`age` is infinite in row 9")
  expect_refusal(ate(y ~ w, d, ~ log(smoker)), "`log\\(smoker\\)` is infinite in row")
  expect_refusal(ate(y ~ w, with_column("y", replace(d$y, 2, Inf))), "`y` is infinite in row 2")
  expect_refusal(ate(y ~ w, with_column("w", replace(d$w, 1:9, Inf))), "`w` is infinite")
  expect_refusal(ate(I(y * 1e200) ~ w, d), "Rescale")
  expect_refusal(ate(y ~ w, d, ~ I(age * 1e-200)), "Rescale")
})

test_that("the outcome or the treatment among the covariates is refused, under any name", {
  expect_refusal(ate(y ~ w, d, ~ age + log(y)), "includes the outcome, `y`")
  expect_refusal(ate(y ~ w, d, ~ age:w), "includes the treatment, `w`")
  expect_refusal(ate(y ~ w, with_column("group", c("A", "B")[d$w + 1]), ~ .),
                 "`group` is fixed by the treatment")
  expect_refusal(ate.glmnet(cbind(X, 1 - d$w), d$y, d$w), "`V3` is fixed by the treatment")
  expect_refusal(ate.randomForest(cbind(X, d$y), d$y, d$w), "`V3` equals the outcome")
  cutoff <- 10
  expect_refusal(ate(I(y > cutoff) ~ w, d, ~ y + age), "includes the outcome")
  expect_refusal(ate(y ~ w, with_column("copy", replace(d$y, 1, NA)), ~ .), "`copy` equals")
  expect_refusal(ate(y ~ w, d[1:12, ], cbind(d$y[1:12])), "equals the outcome")
  sorted <- rep(0:1, each = 75)
  expect_refusal(ate.glmnet(cbind(X, sorted), sorted, d$w), "equals the outcome")
  expect_equal(figures(log(d[["y"]]) ~ d$w, d, ~ .), figures(log(y) ~ w, d, ~ .))
  d$home <- seq_len(150)
  fit <- ate(y ~ w, d, ~ ., "ols", blocks = ~ site, clusters = ~ home)
  expect_equal(rownames(fit$balance), c("age", "score", "smoker"))
})

test_that("labels that differ only in case or spaces are shown", {
  typed <- replace(c("Control", "Drug")[d$w + 1], which(d$w == 0)[1:9], "control ")
  expect_refusal(quietly(ate(y ~ w, with_column("w", typed))), "\"Control\", \"control \"")
  expect_refusal(ate(y ~ w, with_column("site", typed), blocks = ~ site), "`site` has labels")
})

test_that("impossible designs and contrasts are refused", {
  d$home <- ave(d$w, d$w, FUN = function(rows) seq_along(rows) %/% 3) + 100 * d$w
  expect_refusal(ate(y ~ w, d, clusters = ~ w), "only one cluster")
  expect_refusal(ate(y ~ w, d, blocks = ~ w), "No block holds both")
  expect_refusal(ate(y ~ w, d, ~ age, clusters = ~ home, folds = rep(1:3, 50)), "splits cluster")
  expect_refusal(ate(I(y - 100) ~ w, d, contrast = "ratio"), "needs positive means")
  expect_refusal(ate(I(w * age) ~ I(w > 0), d, contrast = "lift"), "has a mean of 0")
  expect_refusal(ate(y ~ w, d, contrast = "odds_ratio"), "outcome between 0 and 1")
})

test_that("bad arguments are named", {
  expect_refusal(ate(y ~ w, d, conf.level = 95), "`conf.level` .* such as 0.95, but is 95")
  expect_refusal(ate.glmnet(X, d$y, d$w, conf.level = 95), "`conf.level`")
  expect_refusal(ate.glmnet(X, d$y, d$w, alpha = 2), "`alpha` .* but is 2")
  expect_refusal(cv_lasso(X, d$y, alpha = 2), "`alpha`")
  expect_refusal(ate.glmnet(X, d$y, d$w, nfolds = 50), "`nfolds` is 50.*can fill only 37")
  expect_refusal(ate.glmnet(X, d$y, d$w, foldid = 1:150), "needs two units of each arm")
  expect_refusal(ate.randomForest(X, d$y, d$w, mtry = 3), "mtry is 3")
  expect_refusal(ate(y ~ w, d, ~ age, folds = 50), "folds is 50.*can fill only 37")
  expect_refusal(ate(y ~ w, d, ~ age, folds = d$w), "all of arm \"0\" in one fold")
  expect_refusal(ate(y ~ w, d, ~ age, "laso"), "`learner` must be one of")
  expect_refusal(ate(y ~ w, d, ~ age, "forest", cross_fit = FALSE), "must be cross-fitted")
  expect_refusal(ate(y ~ w, d, control = "none"), "`control` is \"none\"")
  expect_refusal(ate(y ~ w + age, d), "only the treatment on its right")
  expect_refusal(ate(y ~ (w + smoker), d), "only the treatment on its right")
  expect_refusal(ate(y ~ w, d, ~ age, learner_fixed(c(age = 1e300))), "too extreme")
  expect_refusal(ate(y ~ w, d, ~ aeg), "no column `aeg`")
  expect_refusal(ate(y ~ w, d, ~ . - aeg), "no column `aeg`")
  expect_refusal(ate(y ~ w, d, blocks = "site"), "`blocks` must be a one-sided formula")
  expect_refusal(ate(y ~ w, d, covariate_list = ~ age), "covariate_list")
  expect_refusal(ate.glmnet(X, d$y, d$w, n.folds = 5), "n.folds")
  expect_refusal(cv_lasso(X, d$y, standardise = FALSE), "`standardise`")
})
