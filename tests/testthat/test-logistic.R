need_packages("glmnet")

event_trial <- function(n = 300, arms = 2) {
  d <- frame_trial(n)
  d$w <- rep_len(seq_len(arms) - 1, n)
  d$y <- rbinom(n, 1, plogis(-5 + 0.5 * d$w + 0.08 * d$age + d$score + (d$site == "b")))
  d
}

# The columns that the engine sees, after an indicator for each arm but the control.
glmnet_design <- function(d, w = d$w) {
  cbind(outer(rep_len(w, nrow(d)), seq_len(max(d$w)), "==") + 0, d$age, d$score, d$smoker,
        outer(d$site, levels(d$site), "==") + 0)
}

fit_glmnet <- function(d, rows, ...) {
  converged(glmnet::glmnet, glmnet_design(d)[rows, ], d$y[rows], "binomial", thresh = 1e-16,
            penalty.factor = rep(0:1, c(max(d$w), 6)), ...)
}

chances <- function(fit, d, ...) {
  vapply(0:max(d$w), function(w) c(predict(fit, glmnet_design(d, w), type = "response", ...)),
         d$age)
}

test_that("with no penalty and no cross-fitting it is the standardization of glm", {
  for (arms in 2:3) {
    d <- event_trial(arms = arms)
    model <- glm(y ~ factor(w) + age + score + smoker + site, binomial, d)
    mu <- vapply(0:max(d$w), function(arm) {
      predict(model, transform(d, w = arm), type = "response")
    }, d$age)
    fit <- ate(y ~ w, d, ~ ., learner_logistic(lambda = 0), cross_fit = FALSE)
    expect_equal(fit$arms$mean, colMeans(mu), tolerance = 1e-8)
    # The five slopes come off the degrees of freedom.
    expect_equal(unname(fit$arm.vcov),
                 oracle_arm_means(d$y, factor(d$w), mu)$vcov * (300 - arms) / (300 - arms - 5),
                 tolerance = 1e-7)
    expect_equal(fit$folds, 0)
  }
})

test_that("its tuning curve is glmnet's held-out deviance, from the same largest lambda", {
  d <- event_trial()
  fold <- rep(1:3, each = 100)
  curve <- ate(y ~ w, d, ~ ., "logistic", folds = fold)$tuning
  theirs <- converged(glmnet::cv.glmnet, glmnet_design(d), d$y, family = "binomial",
                      foldid = fold, lambda = curve$value, penalty.factor = rep(0:1, c(1, 6)),
                      thresh = 1e-14)
  expect_equal(curve$value[1], fit_glmnet(d, TRUE)$lambda[1], tolerance = 1e-6)
  expect_equal(curve$error, theirs$cvm, tolerance = 1e-3)
  expect_equal(curve$value[curve$chosen], theirs$lambda.min)
})

test_that("any two values will do, in any design, and no more", {
  d <- event_trial()
  expect_equal(figures(I(100 * y + 7) ~ w, d, ~ age + score, "logistic"),
               100 * figures(y ~ w, d, ~ age + score, "logistic"))
  expect_finite(ate(I(y * w) ~ w, d, ~ age + score, "logistic"))
  for (design in designs) {
    expect_finite(analyse_design(design, simulate_design(design), "odds_ratio",
                                 learner = "logistic"))
  }
  expect_refusal(ate(age ~ w, d, ~ score, "logistic"), "needs a binary outcome")
  d$y <- d$score + d$age / 10 > 5
  expect_refusal(ate(y ~ w, d, ~ score + age, learner_logistic(lambda = 0), cross_fit = FALSE),
                 "separate the two outcomes")
  expect_refusal(learner_logistic(lambda = -1), "`lambda`")
})
