need_packages("survival")
gbsg <- survival::gbsg
curves <- function(data, horizon, ...) {
  fit <- survival::survfit(survival::Surv(rfstime, status) ~ hormon, data, ...)
  at <- summary(fit, times = horizon, rmean = horizon)
  list(mean = unname(c(at$table[, "rmean"], at$surv)),
       std.error = unname(c(at$table[, "se(rmean)"], at$std.err)))
}
both <- function(data, horizon, ...) {
  ate(cbind(mean = restricted_mean(Surv(rfstime, status), horizon),
            alive = survival_at(Surv(rfstime, status), horizon)) ~ hormon, data, ...)
}

test_that("with no covariates the arms' values and standard errors are survfit's, ties included", {
  tied <- transform(gbsg, rfstime = 200 * (rfstime %/% 200))
  rounded <- transform(tied, rfstime = rfstime * (1 + 1e-15 * (pid %% 3)))
  for (data in list(gbsg, tied, rounded)) {
    for (horizon in c(1000, 1825.5)) {
      arms <- both(data, horizon)$arms
      peer <- curves(if (identical(data, rounded)) tied else data, horizon)
      expect_equal(arms$mean, peer$mean)
      # Ours is a sample variance, over n - 1.
      expect_equal(arms$std.error * sqrt(1 - 1 / arms$n), peer$std.error)
    }
  }
})

test_that("ratios, subgroups, weights and unequal blocks follow the curves that they should", {
  peer <- curves(gbsg, 1500)$mean
  expect_equal(unname(coef(both(gbsg, 1500, contrast = "ratio"))), peer[c(2, 4)] / peer[c(1, 3)])
  expect_equal(both(gbsg, 1500, subgroups = ~ meno)$arms$mean[c(5, 6, 11, 12)],
               curves(gbsg[gbsg$meno == 1, ], 1500)$mean)
  weighted <- function(k) {
    summary(survival::survfit(survival::Surv(rfstime, status) ~ hormon, gbsg, weights = k),
            times = 1500)$surv
  }
  expect_equal(both(gbsg, 1500, weights = ~ age)$arms$mean[3:4], weighted(gbsg$age))
  followed <- subset(gbsg, status == 1 | rfstime > 1500)
  cells <- tapply(followed$rfstime > 1500, followed[c("hormon", "meno")], mean)
  expect_equal(both(followed, 1500, blocks = ~ meno)$arms$mean[3:4],
               c(cells %*% proportions(table(followed$meno))))
})

test_that("with no censoring they are plain means, and every learner narrows them", {
  whole <- transform(gbsg, status = 1)
  expect_equal(tidy(both(whole, 900, clusters = ~ paste(hormon, age)))[2:8],
               tidy(ate(cbind(pmin(rfstime, 900), rfstime > 900) ~ hormon, whole,
                        clusters = ~ paste(hormon, age)))[2:8])
  set.seed(1)
  d <- censored_trial()
  for (learner in tuned_learners) {
    fit <- unwarned(ate(restricted_mean(Surv(time, event), 1) ~ w, d, ~ x1 + x2, learner))
    expect_lt(fit$gain$variance.ratio, 0.95)
  }
})

test_that("colon gives the published values", {
  colon <- droplevels(subset(survival::colon, etype == 2 & rx != "Lev"))
  colon$months <- ceiling(colon$time * 12 / 365.25)
  fit <- seeded(ate(restricted_mean(Surv(months, status), 60) ~ rx, colon,
                    ~ age + sex + obstruct + perfor + adhere + nodes + differ + extent + surg))
  expect_equal(round(fit$unadjusted$estimate, 2), 3.6)
  expect_lt(abs(fit$effects$estimate - 3.22), 1.43 / 4)
  expect_lt(fit$effects$std.error, 1.43 * 1.02)
})

test_that("clusters and learners get survfit's influence values as their outcome", {
  e <- seeded(censored_trial(clustered = TRUE))
  influence <- lapply(split(e, e$w), function(arm) {
    curve <- survival::survfit(survival::Surv(time, event) ~ 1, arm, influence = TRUE)
    step <- findInterval(1, curve$time)
    curve$surv[step] + nrow(arm) * curve$influence.surv[, step]
  })
  e$pseudo <- unsplit(influence, e$w)
  fit <- function(formula, ...) unwarned(ate(formula, e, ..., clusters = ~ unit))$effects[2:3]
  censored <- survival_at(Surv(time, event), 1) ~ w
  expect_equal(unlist(fit(censored), use.names = FALSE),
               peer_figures(estimatr::lm_robust(pseudo ~ w, e, clusters = unit)))
  expect_equal(fit(censored, ~ x1 + x2, "ols", folds = e$unit %% 4),
               fit(pseudo ~ w, ~ x1 + x2, "ols", folds = e$unit %% 4))
})

test_that("a horizon beyond follow-up is an error that names the longest, or a subgroup's NA", {
  longest <- min(tapply(gbsg$rfstime, gbsg$hormon, max))
  expect_refusal(both(gbsg, 1e4), paste0("longest possible horizon is ", longest, "\\."))
  expect_finite(unwarned(both(gbsg, longest)))
  fit <- quietly(both(gbsg, 2400, subgroups = ~ nodes > 12))
  expect_equal(is.na(unname(coef(fit))), rep(c(FALSE, FALSE, TRUE), 2))
})

test_that("what is not a right-censored time is refused", {
  pbc <- survival::pbc
  expect_refusal(ate(survival::Surv(rfstime, status) ~ hormon, gbsg),
                 "restricted_mean\\(.*survival_at\\(")
  expect_refusal(ate(survival_at(Surv(time, status), 900) ~ trt, pbc), "status == 2")
  expect_refusal(ate(survival_at(rfstime, 900) ~ hormon, gbsg), "needs right-censored times")
  expect_refusal(ate(survival_at(Surv(0 * age, rfstime, status), 900) ~ hormon, gbsg), "Late entry")
  expect_refusal(ate(survival_at(Surv(rfstime, status)) ~ hormon, gbsg), "of the form")
  expect_refusal(both(gbsg, -1), "`horizon` must be a positive number")
  expect_refusal(both(transform(gbsg, rfstime = rfstime - 100), 900), "must not be negative")
  expect_refusal(both(gbsg, 900, covariates = ~ status), "includes the outcome, `status`")
  expect_refusal(both(transform(gbsg, days = rfstime), 900, covariates = ~ days), "equals the out")
  expect_refusal(trial_moments(survival_at(Surv(rfstime, status), 9) ~ hormon, gbsg, id = ~ pid),
                 "a censored time, which is not supported")
})

test_that("censoring that is modelled gets the inverse weights of Cox's model", {
  set.seed(2)
  d <- data.frame(w = 0:1, x = runif(2000, -1, 1))
  death <- rexp(2000, 0.7 * exp(1.5 * d$x))
  exit <- rexp(2000, 0.6 * exp(1.5 * d$x * d$w))
  d <- transform(d, time = pmin(death, exit), event = death <= exit)
  expected <- vapply(split(d, d$w), function(arm) {
    lost <- !arm$event & arm$time < 1
    # Our penalty is 1 on the column scaled by its root mean square.
    z <- (arm$x - mean(arm$x)) / sqrt(mean((arm$x - mean(arm$x))^2))
    ridge <- survival::ridge
    model <- survival::coxph(survival::Surv(pmin(arm$time, 1), lost) ~
                               ridge(z, theta = 1, scale = FALSE))
    weighted.mean(arm$time >= 1, (!lost) * exp(lost - residuals(model)))
  }, 0, USE.NAMES = FALSE)
  expect_message(fit <- ate(survival_at(Surv(time, event), 1) ~ w, d, ~ x, "none",
                            missing = "model"), "Censoring was modelled")
  # Breslow's baseline differs from the product-limit one by a term in 1 / n^2 at each step.
  expect_equal(fit$arms$mean, expected, tolerance = 2e-3)
  expect_gt(abs(fit$arms$unadjusted.mean[2] / expected[2] - 1), 0.05)
})
