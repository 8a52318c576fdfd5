need_packages("estimatr")
set.seed(4)
d <- study_trial(TRUE)

test_that <- test_despite_design

test_that("with no covariates the effect on compliers is iv_robust's", {
  peer <- function(...) peer_figures(estimatr::iv_robust(of.took ~ took | w, d, ...))
  expect_equal(figures(of.took ~ took | w, d), peer())
  expect_equal(figures(of.took ~ took | w, d, clusters = ~ unit), peer(clusters = unit))
  expect_equal(figures(of.took ~ took | w, d, weights = ~ k), peer(weights = k))
  expect_equal(figures(of.took ~ took | w, d, weights = ~ k, clusters = ~ unit),
               peer(weights = k, clusters = unit))
})

test_that("it is the ratio of the two effects that it shows", {
  for (options in list(list(blocks = ~ v), list(study_covariates, "ols"))) {
    run <- function(formula) seeded(do.call(ate, c(list(formula, d, interval = "wald"), options)))
    fit <- run(of.took ~ took | w)
    expect_equal(fit$first.stage[1:8], tidy(run(took ~ w))[1:8])
    expect_equal(fit$assigned[1:8], tidy(run(of.took ~ w))[1:8])
    expect_equal(coef(fit), c(took = fit$assigned$estimate / fit$first.stage$estimate))
  }
  expect_output(print(fit), "among compliers.*Effect of assignment.*First stage")
})

test_that("Fieller's limits are the effects that a t test just rejects", {
  fit <- ate(of.took ~ took | w, d, clusters = ~ unit)
  expect_true(fit$first.stage$fieller)
  for (limit in confint(fit)) {
    at_limit <- tidy(ate(I(of.took - limit * took) ~ w, d, clusters = ~ unit))
    expect_equal(abs(at_limit$statistic), qt(0.975, fit$effects$df))
  }
  expect_equal(fit$effects$p.value, fit$assigned$p.value)
  expect_equal(tidy(fit, conf.level = 0.8),
               tidy(ate(of.took ~ took | w, d, clusters = ~ unit, conf.level = 0.8)))
  expect_equal(anova(fit)$p.value, fit$effects$p.value)
  expect_warning(flipped <- ate(of.took ~ I(1 - took) | w, d, clusters = ~ unit), "is negative")
  expect_equal(c(confint(flipped)), -rev(confint(fit)))
})

test_that("a first stage that could be 0 gives an infinite interval, and a warning", {
  d$idle.take <- ave(d$w, d$w, FUN = function(w) seq_along(w) %% 2)
  expect_warning(fit <- ate(y ~ idle.take | w, d), "first stage is weak")
  expect_equal(c(confint(fit)), c(-Inf, Inf))
  even <- data.frame(y = c(1, 4, 2, 8, 5, 7, 1, 3), w = rep(0:1, each = 4), took = 0:1)
  none <- unwarned(ate(y ~ took | w, even))
  expect_equal(unlist(tidy(none)[c(2, 7, 8)], use.names = FALSE), c(NA, -Inf, Inf))
  expect_output(print(none), "Inf")
})

test_that("full take-up gives the plain effect, in whatever words it comes", {
  d$arm <- c("usual", "drug")[d$w + 1]
  d$got <- d$arm
  expect_warning(swapped <- ate(y ~ factor(took) | w, d, control = 1), "is negative")
  expect_equal(coef(swapped), coef(ate(y ~ took | w, d)), ignore_attr = TRUE)
  expect_output(print(ate(y ~ ifelse(took, "yes", "no") | w, d)), "= \"yes\" on y")
  expect_equal(figures(y ~ got | arm, d, study_covariates, "lasso", control = "usual"),
               figures(y ~ w, d, study_covariates, "lasso"))
})

test_that("every learner narrows it, with several outcomes and in subgroups", {
  for (learner in tuned_learners) {
    fit <- seeded(unwarned(ate(cbind(y, idle) ~ took | w, d, study_covariates, learner,
                               subgroups = ~ region)))
    expect_lt(fit$gain$variance.ratio[4], 0.85)
    expect_equal(fit$effects$estimate, fit$assigned$estimate / fit$first.stage$estimate)
  }
  expect_finite(ate(I(y > 5) ~ took | w, d, study_covariates, "logistic"))
})

test_that("what has no meaning for compliers is refused by name", {
  d$never <- 0
  expect_refusal(ate(y ~ never | w, d), "no take-up")
  expect_refusal(ate(y ~ took | group, d), "not supported with more than two arms")
  expect_refusal(ate(y ~ took | w * v, d), "not supported with a factorial")
  expect_refusal(ate(y ~ took * v | w, d), "several kinds of take-up")
  expect_refusal(ate(y ~ took + x1 | w + x1, d), "covariates = ")
  expect_refusal(ate(y ~ took | w, d, contrast = "ratio"), "\"ratio\" is not supported")
  expect_refusal(ate(ratio_of(orders, sessions) ~ took | w, d), "not supported for a ratio metric")
  expect_refusal(ate(y ~ took | w, d, ~ took), "includes the treatment, `took`")
  expect_refusal(compare_arms(ate(y ~ took | w, d)), "not supported for the effect on compliers")
})
