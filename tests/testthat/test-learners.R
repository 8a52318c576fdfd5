need_packages("estimatr", "glmnet")

test_that("the nested estimator is exactly unbiased over every assignment", {
  set.seed(3)
  for (folds in list(rep(1:3, each = 4), rep(1:2, each = 7))) {
    n <- length(folds)
    X <- matrix(rexp(n * 2)^2, n)
    y0 <- exp(X[, 1] / 3) + rexp(n)^2
    y1 <- y0 + 3 * X[, 2]
    in_fold <- combn(n / max(folds), if (max(folds) == 3) 2 else 5)
    choices <- expand.grid(rep(list(seq_len(ncol(in_fold))), max(folds)))
    estimates <- apply(choices, 1, function(choice) {
      treated <- in_fold[, choice] + n / max(folds) * (col(in_fold[, choice]) - 1)
      d <- data.frame(w = seq_len(n) %in% treated)
      d$y <- ifelse(d$w, y1, y0)
      fit <- unwarned(ate(y ~ w, d, X, learner_lasso(nested = TRUE), folds = folds))
      c(fit$effects$estimate, fit$unadjusted$estimate)
    })
    expect_equal(mean(estimates[1, ]), mean(y1 - y0), tolerance = 1e-12)
    expect_gt(sd(estimates[1, ] - estimates[2, ]), 0.1)
  }
})

test_that("stepwise finds a sparse truth, and ridge a dense one", {
  set.seed(5)
  X <- matrix(rnorm(400 * 100), 400)
  d <- data.frame(w = rep(0:1, 200), noise = rnorm(400))
  floor <- ate(noise ~ w, d)$effects$std.error
  sparse <- ate(I(3 * X[, 7] - 2 * X[, 50] + noise) ~ w, d, X, "stepwise")
  expect_equal(sparse$importance$covariate[1:2], c("V7", "V50"))
  expect_lt(sparse$effects$std.error, 1.05 * floor)
  d$dense <- drop(X %*% rep(0.15, 100)) + d$noise
  expect_lt(figures(dense ~ w, d, X, "ridge")[2], figures(dense ~ w, d, X, "lasso")[2])
})

test_that("a custom learner is fitted to one arm and never sees the rows it predicts", {
  d <- frame_trial()
  d$row <- seq_len(nrow(d))
  predicted <- NULL
  spy <- learner_custom(function(x, y, newx) {
    expect_length(intersect(x[, "row"], newx[, "row"]), 0)
    expect_length(unique(d$w[x[, "row"]]), 1)
    expect_identical(y, d$y[x[, "row"]])
    predicted <<- c(predicted, newx[, "row"])
    # A call into the engine from inside one must not disturb it.
    predict(lasso_path(x, y), newx, s = 0.01)
  })
  fit <- seeded(ate(y ~ w, d, ~ row + age + score + site, learner = spy, folds = 3))
  expect_equal(tabulate(predicted), rep(2, nrow(d)))
  expect_lt(fit$gain$variance.ratio, 0.6)
})

test_that("a neural network adjusts for a curved signal, alone or in a stack", {
  skip_if_not_installed("nnet")
  set.seed(6)
  d <- data.frame(x = runif(300, -2, 2), w = rep(0:1, 150))
  d$y <- 3 * cos(2 * d$x) + d$w + rnorm(300, sd = 0.5)
  network <- learner_custom(function(x, y, newx) {
    predict(nnet::nnet(x, y, size = 5, decay = 0.01, linout = TRUE, trace = FALSE), newx)
  })
  expect_lt(ate(y ~ w, d, ~ x, network)$gain$variance.ratio, 0.1)
  stack <- ate(y ~ w, d, ~ x, learner_stack("ols", network))
  expect_equal(stack$members$weight, c(0, 1), tolerance = 0.1)
})

test_that("a custom learner's faults are reported", {
  run <- function(fit) ate(y ~ w, frame_trial(), ~ age, learner_custom(fit))
  expect_refusal(run(function(x, y, newx) stop("no luck")), "custom learner failed: no luck")
  expect_refusal(run(function(x, y, newx) 1), "has 1 value, but needs")
  expect_refusal(run(function(x, y, newx) rep(NA, nrow(newx))), "must be finite")
  expect_refusal(run(function(x, y, newx) "a"), "must return a number")
})

test_that("blinded data hides the effect, and its slopes go back in", {
  d <- frame_trial()
  d$score[1:5] <- NA
  covariates <- ~ log(age) + score + site
  blind <- blind_trial(y ~ w, d, covariates)
  expect_equal(blind$y, d$y - ave(d$y, d$w))
  expect_equal(blind$siteb, (d$site == "b") - ave(d$site == "b", d$w))
  expect_equal(blind_trial(I(y + 100 * w) ~ w, d, covariates)[-1], blind[-1])
  by_arm <- lapply(split(blind, blind$w), function(arm) lm(y ~ . - w, arm))
  expect_equal(coef(ate(y ~ w, d, covariates, learner_fixed(by_arm), cross_fit = FALSE)),
               coef(ate(y ~ w, d, covariates, "ols", cross_fit = FALSE)))

  expected <- adjusted_difference(d$y, d$w, 0.1 * d$age, 0.1 * d$age)
  expect_equal(figures(y ~ w, d, ~ age + smoker, learner_fixed(c(age = 0.1))),
               c(expected[["tau"]], sqrt(expected[["var"]])))
  expect_equal(figures(y ~ w, d, ~ age, learner_fixed(c(age = 0.1), df = 28))[2]^2,
               expected[["var"]] * 148 / 120)
  expect_refusal(ate(y ~ w, d, ~ age, learner_fixed(c(aeg = 1))), "`aeg`")
})

test_that("a stack gives a perfect member its right weight, and a harmful one none", {
  set.seed(8)
  d <- data.frame(x = rnorm(2000), z = rnorm(2000), w = rbinom(2000, 1, 0.3))
  d$y <- 2 * d$x - d$z + d$w + rnorm(2000)
  fit <- ate(y ~ w, d, ~ x + z, learner_stack(learner_fixed(c(x = 4)), learner_fixed(c(z = 1))))
  expect_equal(fit$members$weight[1], 0.5, tolerance = 0.05)
  expect_identical(fit$members$weight[2], 0)
  harmful <- ate(y ~ w, d, ~ z, learner_stack(learner_fixed(c(z = 1))))
  expect_equal(harmful$effects, harmful$unadjusted)
})

test_that("slopes fitted to the trial itself count against the variance inside a stack too", {
  set.seed(9)
  d <- data.frame(w = rep(0:1, 40), matrix(rnorm(80 * 30), 80))
  fit <- function(signal, wrap) {
    d$y <- signal * d$X1 + rnorm(80)
    slopes <- lm(y ~ . - w, blind_trial(y ~ w, d, ~ .))
    quietly(ate(y ~ w, d, ~ ., wrap(learner_fixed(slopes, df = 30))))$effects
  }
  expect_gt(mean(unshifted(replicate(300, fit(0, learner_stack)$p.value > 0.05))), 0.92)
  expect_equal(seeded(fit(10, learner_stack))[c("std.error", "df")],
               seeded(fit(10, identity))[c("std.error", "df")], tolerance = 0.05)
})

test_that("a custom learner has rows to learn from, though an arm is in one small block", {
  set.seed(10)
  run <- function(units) {
    d <- simulate_design(list(arms = rbind(c(30, 30, 0), c(30, 30, 0), rep(units, 3))))
    slope <- learner_custom(function(x, y, newx) newx[, 1] * coef(lm(y ~ 0 + x[, 1])))
    suppressWarnings(ate(y ~ arm, d, ~ x1, slope, blocks = ~ block))
  }
  expect_false(any(grepl("too small to split", quietly(run(4))$notes)))
  expect_match(quietly(run(3))$notes, "Arm \"2\" lies in one block", all = FALSE)
})

test_that("repeats shrink the spread over seeds", {
  d <- frame_trial(80)
  spread <- function(repeats) sd(replicate(30, coef(ate(y ~ w, d, ~ ., "ols", repeats = repeats))))
  expect_lt(seeded(spread(16)), 0.45 * seeded(spread(1)))
})
