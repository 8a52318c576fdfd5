ratio_of_default <- function(data, ...) unwarned(ate(y ~ w, data, ~ ., ...))$gain$variance.ratio

test_that("the default says which members it leaves out", {
  linear <- c("lasso", "ridge", "stepwise", "averaged ridge", "single effects",
              "averaged ridge on ranks", "single effects on ranks")
  expect_message(fit <- ate(y ~ w, frame_trial(60), ~ age + score), "too few for them to pay")
  expect_equal(fit$members$learner, linear)
  expect_equal(ate(I(y > 11) ~ w, frame_trial(), ~ age + score)$members$learner,
               c(linear, "logistic", "boost", "forest"))
})

test_that("a value beyond a wide gap counts as missing, however wild, and is named", {
  d <- frame_trial(80)
  d$y[1:2] <- NA
  with_age <- function(value) replace(d, "age", list(replace(d$age, c(5, 9), value)))
  missing <- quietly(figures(y ~ w, with_age(NA), ~ .))
  for (value in c(999, -9999, 1e12)) {
    expect_equal(quietly(figures(y ~ w, with_age(value), ~ .)), missing)
  }
  expect_match(quietly(ate(y ~ w, with_age(999), ~ .))$notes, "`age` is 999 in row 5", all = FALSE)
})

test_that("no value of a covariate makes the default worse than no adjustment", {
  set.seed(1)
  for (outcome in list(identity, exp, function(y) y > 5.5)) {
    for (code in c(-9, 100, 130, 200, 9999)) {
      ratios <- replicate(8, ratio_of_default(wild_trial(code, outcome = outcome), repeats = 1))
      expect_lt(mean(ratios), 1)
    }
  }
})

test_that("the default finds logarithms, baselines, cluster means and chances in small trials", {
  set.seed(2)
  # The least ratio that any predictions could give is about 0.26, 0.36, 0.25 and 0.52.
  most <- c(skewed = 0.36, baseline_20 = 0.5, context = 0.42, events = 0.66)
  for (case in names(most)) {
    ratios <- replicate(40, {
      d <- hard_covariates[[case]]()
      ratio_of_default(d, clusters = if (case == "context") ~ cluster, repeats = 1)
    })
    expect_lt(mean(ratios), most[[case]], label = case)
  }
})

test_that("ten units are enough to adjust, and the interval holds", {
  set.seed(3)
  scores <- score_case(hard_covariates$baseline_10, 300)
  expect_lt(scores$width, 0.6)
  expect_lt(scores$error, 0.7)
  expect_gt(scores$coverage, 0.95 - 3 * sqrt(0.95 * 0.05 / 300))
})

test_that("a long tail's real extremes are followed beyond the other outcomes' range", {
  set.seed(4)
  d <- revenue_trial()
  d[1, c("y", "before", "visits")] <- 3 * vapply(d[c("y", "before", "visits")], max, 0)
  # That row holds most of the variance, and a prediction within the range would leave 4/9 of it.
  expect_lt(ratio_of_default(d), 0.35)
})

test_that("the default and the trees see a cluster's means of the covariates", {
  set.seed(5)
  cluster <- rep(1:300, sample(2:12, 300, TRUE))
  d <- data.frame(cluster, w = cluster %% 2, x = rnorm(length(cluster)))
  d$y <- 3 * ave(d$x, cluster) + 0.3 * rnorm(nrow(d))
  for (learner in c("auto", "forest", "boost")) {
    expect_lt(ratio_of_default(d, learner, clusters = ~ cluster), 0.15, label = learner)
  }
})

test_that("larger data gets fewer folds and repeats, and keeps its trees", {
  set.seed(6)
  d <- data.frame(w = 0:1, x = runif(60000), z = runif(60000))
  d$y <- 4 * sin(6 * d$x * d$z) + rnorm(60000)
  fit <- ate(y ~ w, d, ~ .)
  expect_equal(c(fit$folds, fit$repeats), c(3, 1))
  expect_lt(fit$gain$variance.ratio, 1.05 / var(d$y - ave(d$y, d$w)))
})

test_that("a covariate's level in each block costs the default nothing", {
  set.seed(1)
  for (size in c(2, 20)) {
    d <- data.frame(w = 0:1, block = rep(seq_len(120 / size), each = size), u = rnorm(120))
    d$y <- d$u + d$w + rnorm(120) / 3
    d$x <- d$u + rnorm(120 / size, sd = 10)[d$block]
    fit <- quietly(ate(y ~ w, d, ~ x, blocks = ~ block))
    expect_lt(fit$gain$variance.ratio, 0.18) # The least possible is 0.1.
  }
})

test_that("a second mode is not taken for wild values, though a code beyond it is", {
  set.seed(1)
  d <- data.frame(w = rep(0:1, 40),
                  x = ifelse(runif(80) < 0.3, rnorm(80, 250, 50), runif(80, 0, 5)))
  d$y <- d$x / 10 + d$w + rnorm(80)
  expect_lt(ratio_of_default(d), 1.2 * ratio_of_default(d, "ols"))
  d$x[c(3, 8)] <- 99999
  expect_match(quietly(ate(y ~ w, d, ~ x))$notes, "in row 3, .* as it is in 1 more", all = FALSE)
})

test_that("an arm of a few units gets no slopes of its own", {
  d <- frame_trial(90)
  d$w <- as.numeric(seq_len(90) <= 7)
  members <- quietly(ate(y ~ w, d, ~ age + score))$members$learner
  expect_equal(intersect(members, c("lasso", "ridge", "stepwise", "averaged ridge")),
               "averaged ridge")
})
