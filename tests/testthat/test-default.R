ratio_of_default <- function(data, ...) unwarned(ate(y ~ w, data, ~ ., ...))$gain$variance.ratio

# The mean over some draws of the variance that the default leaves, or that one `member` would.
left_by <- function(draw, runs, member = NULL) {
  over_draws(draw, runs, function(fit) {
    if (is.null(member)) return(fit$gain$variance.ratio)
    fit$members$variance.ratio[match(member, fit$members$learner)]
  })
}

over_draws <- function(draw, runs, figure) {
  set.seed(1)
  mean(replicate(runs, figure(unwarned(fit_case(draw(), repeats = 1)))))
}

test_that("the default says which members it leaves out", {
  linear <- c("lasso on ranks", "ridge on ranks", "stepwise", "single index")
  expect_message(fit <- ate(y ~ w, frame_trial(60), ~ age + score), "too few for it to pay")
  expect_equal(fit$members$learner, c(linear, "line"))
  expect_equal(ate(I(y > 11) ~ w, frame_trial(), ~ age + score)$members$learner,
               c(linear, "boost", "line"))
})

test_that("a value beyond a wide gap gives one result, however wild, and is named", {
  d <- frame_trial(80)
  d$y[1:2] <- NA
  with_age <- function(value) replace(d, "age", list(replace(d$age, c(5, 9), value)))
  wild <- quietly(figures(y ~ w, with_age(1e6), ~ .))
  for (value in c(999, -9999, 1e12)) {
    expect_equal(quietly(figures(y ~ w, with_age(value), ~ .)), wild, tolerance = 1e-3)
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

test_that("an arm of a few units gets no slopes of its own, and no curve", {
  d <- frame_trial(90)
  d$w <- as.numeric(seq_len(90) <= 7)
  members <- quietly(ate(y ~ w, d, ~ age + score))$members$learner
  expect_equal(members, c("ridge on ranks", "line"))
})

# Each limit below lies between what the default leaves, and what it would without the rule.
test_that("ranks and bounds limit what a far value can do", {
  expect_lt(left_by(other_wild_values$ten_sd, 20), 0.42)
})

test_that("clear evidence wins, whatever the outcome's shape", {
  expect_lt(left_by(hard_shapes$u_shape, 3), 0.25)
  expect_lt(left_by(hard_shapes$counts, 3), 0.26)
  expect_lt(left_by(hard_shapes$wide_dense, 2), 0.4)
  expect_lt(left_by(hard_shapes$lines_and_steps, 1), 0.145)
})

test_that("few units, or a few that dominate, are weak evidence", {
  expect_lt(left_by(hard_covariates$baseline_10, 40), 0.65)
  expect_lt(left_by(other_wild_values$with_a_long_tail, 30), 0.76)
})

test_that("members that find nothing share their weight with no adjustment", {
  guarded <- function(fit) utils::head(fit$members$weight, -1)
  share <- function(fit) sum(guarded(fit)) / (1 - utils::tail(fit$members$weight, 1))
  expect_lt(over_draws(normal_trial(60, 3, function(X, w, e) e), 20, share), 0.8)
})

test_that("the single index has the right link, in either tail, and finds nothing in noise", {
  steep <- normal_trial(400, 2, function(X, w, e) 6 * X[, 1] + e > 0)
  expect_lt(left_by(steep, 2, "single index"), 0.2)
  set.seed(1)
  d <- hard_shapes$counts()[1:90, ]
  expect_equal(quietly(figures(I(7 - y) ~ w, d, ~ .)), c(-1, 1) * quietly(figures(y ~ w, d, ~ .)),
               tolerance = 1e-6)
  expect_gt(left_by(normal_trial(40, 3, function(X, w, e) e), 40, "single index"), 1)
})

test_that("linear members see the clusters' means beside the rows", {
  expect_lt(left_by(hard_covariates$context, 20), 0.58)
})
