need_packages("estimatr")
set.seed(2)
d <- study_trial(TRUE)

test_that <- test_despite_design

test_that("with no covariates, weights give estimatr's results", {
  expect_equal(figures(y ~ w, d, weights = ~ k),
               peer_figures(estimatr::lm_robust(y ~ w, d, weights = k)))
  peer <- estimatr::lm_robust(y ~ w, d, weights = k, clusters = unit)
  fit <- ate(y ~ w, d, weights = k, clusters = unit)
  expect_equal(unname(unlist(tidy(fit)[c(2, 3, 5)])), c(peer_figures(peer), peer$df[[2]]))
  blocked <- function(...) estimatr::difference_in_means(y ~ w, d, blocks = v, weights = k, ...)
  expect_equal(figures(y ~ w, d, weights = ~ k, blocks = ~ v), peer_figures(blocked()))
  expect_equal(quietly(figures(y ~ w, d, weights = ~ k, blocks = ~ v, clusters = ~ unit)),
               peer_figures(blocked(clusters = unit)))
})

test_that("weighted least squares and logistic regression are lm_lin's and glm's", {
  lin <- estimatr::lm_lin(y ~ w, ~ x1 + x2, d, weights = k)
  expect_equal(figures(y ~ w, d, ~ x1 + x2, "ols", weights = ~ k, cross_fit = FALSE)[1],
               lin$coefficients[["w"]])
  model <- glm(took ~ w + x1, quasibinomial, d, weights = k)
  standardized <- vapply(0:1, function(arm) {
    weighted.mean(predict(model, transform(d, w = arm), type = "response"), d$k)
  }, 0)
  expect_equal(ate(took ~ w, d, ~ x1, learner_logistic(lambda = 0), cross_fit = FALSE,
                   weights = ~ k)$arms$mean, standardized, tolerance = 1e-7)
})

test_that("every learner learns from the heavy rows", {
  set.seed(3)
  e <- data.frame(w = 0:1, x = rnorm(1200), heavy = runif(1200) < 0.3)
  e$y <- ifelse(e$heavy, 2, -2) * e$x + rnorm(1200)
  custom <- learner_custom(function(x, y, newx, weights) {
    cbind(1, newx) %*% lm.wfit(cbind(1, x), y, weights)$coefficients
  })
  for (learner in c(tuned_learners, list(custom, learner_forest(pooled = TRUE)))) {
    expect_lt(ate(y ~ w, e, ~ x, learner, weights = ~ 1 + 99 * heavy)$gain$variance.ratio, 0.5)
  }
})

test_that("the scale of weights does not matter, equal ones are none, and 0 leaves a row out", {
  for (learner in c("lasso", "auto")) {
    run <- function(data, ...) figures(y ~ w, data, study_covariates, learner, ...)
    expect_equal(run(d, weights = ~ k * 1e9), run(d, weights = d$k))
    expect_equal(run(d, weights = rep(3, nrow(d))), run(d))
    expect_equal(run(d, weights = ~ k * (x2 > -1)), run(d[d$x2 > -1, ], weights = ~ k))
  }
  expect_equal(nobs(ate(y ~ w, d, weights = ~ k * (x2 > -1))), sum(d$x2 > -1))
})

test_that("the dot leaves the weights out, since they may tell the arms apart", {
  d$inverse <- ifelse(d$w == 1, 1 / plogis(d$x2), 1 / plogis(-d$x2))
  fit <- ate(y ~ w, d[c("y", "w", "x1", "inverse")], ~ ., "ols", weights = ~ inverse)
  expect_equal(rownames(fit$balance), "x1")
})

test_that("bad weights are refused, by row", {
  with_weight <- function(value) ate(y ~ w, d, weights = ~ replace(k, 7, value))
  expect_refusal(with_weight(-1), "`weights` is negative in row 7")
  expect_refusal(with_weight(NA), "`weights` is missing in row 7")
  expect_refusal(with_weight(Inf), "`weights` is infinite in row 7")
  expect_refusal(ate(y ~ w, d, weights = ~ 0 * k), "0 in every row")
  expect_refusal(ate(y ~ w, d, weights = ~ k * w), "Arm \"0\" has no unit")
  expect_refusal(ate(y ~ w, d, weights = ~ group), "`weights`, `group` must be numeric")
  expect_refusal(ate(y ~ w, d, weights = ~ k + x3), "must name one column")
  expect_refusal(ate(y ~ w, d, weights = 1:3), "has 3 values")
})
