need_packages("survival")
Surv <- survival::Surv # nolint: object_name_linter.
strata <- survival::strata
deaths <- subset(survival::colon, etype == 2)
deaths$months <- ceiling(deaths$time / 30)
two <- transform(subset(deaths, rx != "Lev"), w = as.numeric(rx != "Obs"))
logged <- function(fit) unlist(tidy(fit, exponentiate = FALSE)[2:3], use.names = FALSE)

test_that <- test_despite_design

test_that("the ratio is coxph's and the test survdiff's, with ties and with strata", {
  fit <- ate(hazard_ratio(Surv(months, status)) ~ w, two)
  expect_equal(logged(fit), contrast_of(with(two, hazard_values(months, status, w)), two$w))
  test <- survival::survdiff(Surv(months, status) ~ w, two)
  expect_equal(fit$effects$statistic, -sqrt(test$chisq))
  expect_equal(c(fit$effects$p.value, anova(fit)$p.value),
               rep(pchisq(test$chisq, 1, lower.tail = FALSE), 2))
  expect_identical(c(fit$effects$scale, glance(fit)$contrast), rep("hazard_ratio", 2))
  expect_true(all(is.na(fit$arms$mean)))

  two$pair <- ave(two$w, two$w, FUN = seq_along)
  for (blocks in c("extent", "pair")) {
    d <- transform(two, block = two[[blocks]])[two$pair <= 300, ]
    fit <- quietly(ate(hazard_ratio(Surv(months, status), stratified = TRUE) ~ w, d,
                       blocks = ~ block))
    model <- Surv(months, status) ~ w + strata(block)
    expect_equal(logged(fit)[1], coef(survival::coxph(model, d))[[1]])
    expect_equal(fit$effects$statistic^2, survival::survdiff(model, d)$chisq)
  }
  expect_match(printed(fit), "Each block has its own baseline hazard")
})

test_that("`ties` names the rule, as in coxph", {
  two$year <- ceiling(two$time / 365)
  for (ties in c("efron", "breslow")) {
    expect_equal(logged(ate(hazard_ratio(Surv(year, status), ties = ties) ~ w, two))[1],
                 coef(survival::coxph(Surv(year, status) ~ w, two, ties = ties))[[1]])
  }
  expect_refusal(ate(hazard_ratio(Surv(time, status), ties = "exact") ~ w, two), "`ties` must be")
})

test_that("each arm meets the control alone, and anova is near the log-rank test of all", {
  fit <- ate(hazard_ratio(Surv(time, status)) ~ rx, deaths)
  alone <- ate(hazard_ratio(Surv(time, status)) ~ w, two)
  expect_equal(fit$effects[2, 2:8], alone$effects[2:8], ignore_attr = TRUE)
  expect_equal(2 * anova(fit)$statistic, survival::survdiff(Surv(time, status) ~ rx, deaths)$chisq,
               tolerance = 0.01)
  cox <- survival::coxph(Surv(time, status) ~ relevel(rx, "Lev"), deaths, robust = TRUE)
  expect_equal(logged(compare_arms(fit))[c(3, 6)], c(coef(cox)[[2]], sqrt(cox$var[2, 2])),
               tolerance = 0.03)
  adjusted <- seeded(ate(hazard_ratio(Surv(time, status)) ~ rx, deaths, ~ node4 + extent, "ols"))
  expect_true(all(adjusted$gain$variance.ratio < 0.94))
})

test_that("predictions are rescaled for a subgroup whose events are far more frequent", {
  set.seed(3)
  d <- data.frame(w = rep(0:1, 3000), x = rnorm(6000), ill = runif(6000) < 0.1)
  d$time <- rexp(6000, exp(1.5 * d$x - 4 + 4 * d$ill))
  fit <- ate(hazard_ratio(Surv(pmin(time, 1), time < 1)) ~ w, d, ~ x * ill, "ols",
             subgroups = ~ ill)
  expect_lt(fit$gain$variance.ratio[3], 0.7)
})

test_that("no event in an arm leaves the test, and none at all is refused", {
  d <- transform(two, status = status * (1 - w))
  expect_message(fit <- ate(hazard_ratio(Surv(time, status)) ~ w, d), "log-rank test still holds")
  expect_true(all(is.na(fit$effects[c("estimate", "std.error", "conf.low", "conf.high")])))
  expect_equal(fit$effects$statistic^2, survival::survdiff(Surv(time, status) ~ w, d)$chisq)
  expect_equal(anova(fit)$p.value, fit$effects$p.value)
  expect_refusal(ate(hazard_ratio(Surv(time, 0 * status)) ~ w, d), "There are no events")
  beside <- quietly(ate(cbind(hazard_ratio(Surv(time, 0 * status)), age) ~ w, d))
  expect_equal(effect_of(beside), c(NA, gap(d$age, d$w)))
})

test_that("the randomization test is of the log-rank scores", {
  two$score <- residuals(survival::coxph(Surv(months, status) ~ strata(sex), two, ties = "breslow"))
  test <- function(formula) tidy(seeded(randomization_test(formula, two, blocks = ~ sex)))[2:4]
  expect_equal(test(hazard_ratio(Surv(months, status), TRUE) ~ w), test(score ~ w))
})

test_that("what has no meaning is refused by name", {
  formula <- hazard_ratio(Surv(time, status)) ~ w
  expect_advice(ate(hazard_ratio(Surv(time, status), TRUE) ~ w, two), "Give the strata as `blocks`",
                log(coef(ate(hazard_ratio(Surv(time, status), TRUE) ~ w, two, blocks = ~ sex))),
                coef(survival::coxph(Surv(time, status) ~ w + strata(sex), two)))
  expect_refusal(ate(hazard_ratio(Surv(time, status), 1826) ~ w, two), "has no horizon")
  expect_refusal(ate(formula, two, contrast = "odds_ratio"), "not supported for a hazard ratio")
  expect_refusal(ate(formula, two, ~ age, missing = "model"), "not supported for a hazard ratio")
  expect_refusal(ate(hazard_ratio(Surv(time, status)) ~ sex | w, two), "for a hazard ratio")
  expect_refusal(ate(formula, two, ~ age, learner_fixed(c(age = 1))), "fitted elsewhere")
  expect_refusal(trial_moments(formula, two, id = ~ id), "a hazard ratio")
  expect_refusal(plan_trial(effect = 1, pilot = ate(formula, two)), "not of a hazard ratio")
  expect_advice(ate(Surv(time, status) ~ w, two), "hazard_ratio(Surv(time, status))",
                ate(formula, two), exp(contrast_of(with(two, hazard_values(time, status, w)),
                                                   two$w)[1]))
})
