# Other packages give our answer, or refuse.
need_packages("broom", "emmeans", "lmtest", "mice", "multcomp")
d <- frame_trial(240)
d$school <- 2 * rep_len(1:6, 240) + d$w
d$event <- d$y > 11
contrasts <- c("difference", "ratio", "lift", "odds_ratio")
fits <- lapply(contrasts, function(contrast) {
  ate(event ~ w, d, clusters = ~ school, contrast = contrast, interval = "wald")
})

test_that <- test_despite_design

test_that("lmtest gives our tests and intervals", {
  for (fit in fits) {
    table <- lmtest::coeftest(fit)
    ours <- unlist(fit$effects[c("estimate", "std.error", "statistic", "p.value")])
    expect_equal(unname(table[1, ]), unname(ours))
    expect_equal(confint(table), confint(fit))
    expect_equal(lmtest::coefci(fit, level = 0.9), confint(fit, level = 0.9))
  }
  expect_equal(lmtest::coeftest(fits[[1]], df = Inf)[1, 4],
               2 * pnorm(-abs(fits[[1]]$effects$statistic)))
  expect_error(lmtest::coeftest(fits[[2]], df = Inf), "log scale")
})

test_that("multcomp tests against no effect, with our degrees of freedom", {
  for (fit in fits) {
    test <- summary(multcomp::glht(fit))$test
    expect_equal(unname(test$tstat), fit$effects$statistic)
    expect_equal(c(unname(test$pvalues)),
                 2 * pt(-abs(fit$effects$statistic), floor(fit$effects$df + 1e-8)))
  }
  expect_error(multcomp::glht(fits[[2]], "w1 = 1"))
  between <- multcomp::glht(ate(y ~ site, d, control = "a"), "sitec - siteb = 0")
  direct <- ate(y ~ site, d, control = "b")$effects[2, ]
  expect_equal(c(coef(between), sqrt(vcov(between))), c(direct$estimate, direct$std.error),
               ignore_attr = TRUE)
})

test_that("a peer's Wald interval draws a warning only where the score interval is far from it", {
  expect_silent(emmeans::emmeans(ate(1 + event ~ w, d[c("event", "w")]), ~ w))
  rare <- unwarned(ate(seq_along(w) %in% c(1, 3) ~ w, d))
  expect_match(capture_warnings(multcomp::glht(rare)), "few events")
})

test_that("mice pools with the fit's degrees of freedom, and ratios on the log scale", {
  for (fit in c(fits, list(ate(win_probability(y) ~ w, d)))) {
    pooled <- summary(mice::pool(list(fit, fit, fit)))
    expect_equal(pooled$statistic, fit$effects$statistic)
    expect_lte(pooled$df, fit$effects$df)
  }
  holes <- transform(d[c("y", "w", "age", "site")], y = replace(y, 1:30, NA))
  imputed <- mice::mice(holes, m = 3, maxit = 1, seed = 1, printFlag = FALSE)
  pooled <- mice::pool(with(imputed, ate(y ~ w, covariates = ~ age, learner = "ols", blocks = site,
                                         cross_fit = FALSE)))$pooled
  each <- vapply(1:3, function(m) {
    figures(y ~ w, mice::complete(imputed, m), ~ age, "ols", blocks = ~ site, cross_fit = FALSE)
  }, numeric(2))
  expect_equal(c(pooled$estimate, pooled$t),
               c(mean(each[1, ]), mean(each[2, ]^2) + 4 / 3 * var(each[1, ])))
})

test_that("emmeans gives the arms' means and our effects, or refuses", {
  fit <- seeded(ate(y ~ site, d, ~ age, "lasso", blocks = ~ smoker, control = "b"))
  means <- emmeans::emmeans(fit, ~ site)
  expect_equal(as.data.frame(means)[c("emmean", "SE")], fit$arms[c("mean", "std.error")],
               ignore_attr = TRUE)
  effects <- as.data.frame(emmeans::contrast(means, "trt.vs.ctrl", adjust = "none"))
  expect_equal(effects[c("estimate", "SE", "df", "p.value")],
               fit$effects[c("estimate", "std.error", "df", "p.value")], ignore_attr = TRUE)
  incomplete <- unwarned(ate(y ~ site, d[d$site != "c" | d$smoker == 1, ], blocks = ~ smoker))
  expect_error(emmeans::emmeans(incomplete, ~ site), "Some blocks lack an arm")
})

test_that("tidy follows broom's conventions", {
  expect_named(broom::tidy(fits[[1]], conf.int = FALSE),
               setdiff(names(tidy(fits[[1]])), c("conf.low", "conf.high")))
  expect_equal(tidy(fits[[2]], exponentiate = TRUE), tidy(fits[[2]]))
  logged <- tidy(fits[[3]], exponentiate = FALSE)
  expect_equal(logged, tidy(fits[[2]], exponentiate = FALSE))
  expect_equal(logged$conf.high, logged$estimate + qt(0.975, logged$df) * logged$std.error)
  fit <- ate(log(y) ~ w, d)
  expect_equal(unlist(tidy(fit, exponentiate = TRUE)[c("estimate", "conf.low", "conf.high")]),
               exp(c(coef(fit), confint(fit))), ignore_attr = TRUE)
  expect_warning(tidy(fit, level = 0.9), "`level` is not supported")
  expect_warning(summary(fit, robust = TRUE), "`robust` is not supported")
})

test_that("R's own model functions work", {
  fit <- ate(y ~ site, d, control = "a")
  expect_equal(coef(update(fit, log(.) ~ ., data = d[1:99, ])),
               coef(ate(log(y) ~ site, d[1:99, ], control = "a")))
  expect_equal(formula(fit), y ~ site)
  expect_equal(df.residual(fit), min(fit$effects$df))
  expect_equal(coef(summary(fit))[, "Pr(>|t|)"], fit$effects$p.value, ignore_attr = TRUE)
  expect_equal(confint(fit, -1), confint(fit, "sitec"))
  expect_error(confint(fit, -3), "`parm`")
  expect_error(update(ate(trial_moments(y ~ w, d, id = 1:240))), "has no call")
})

test_that("a result holds neither the data nor an environment, however it was called", {
  large <- frame_trial(5000)
  fit <- local(do.call(ate, list(y ~ w, large, blocks = ~ site)), list2env(list(large = large)))
  expect_lt(length(serialize(fit, NULL)), 10000)
})
