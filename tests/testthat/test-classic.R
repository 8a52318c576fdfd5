need_packages("glmnet", "randomForest")

test_that("ate.glmnet gives the oracle's estimate and standard error from the same seed", {
  cases <- expand.grid(method = c("joint", "separate"), alpha = c(0, 0.5, 1), p = c(15, 110, 260),
                       lambda.choice = c("lambda.1se", "lambda.min"), stringsAsFactors = FALSE)
  gaps <- vapply(seq_len(nrow(cases)), function(k) {
    set.seed(k)
    arguments <- c(matrix_trial(if (cases$p[k] == 15) 160 else 70, cases$p[k], 0.4),
                   cases[k, c("method", "alpha", "lambda.choice")])
    ours <- seeded(do.call(ate.glmnet, arguments))
    theirs <- seeded(do.call(oracle_glmnet, arguments))
    max(abs(ours$tau - theirs$tau), abs(sqrt(ours$var) - sqrt(theirs$var))) / sqrt(theirs$var)
  }, 0)
  expect_lt(max(gaps), 0.001)
})

test_that("the 2017 results have their four fields, and only the folds are drawn", {
  set.seed(1)
  d <- matrix_trial()
  ours <- seeded(ate.glmnet(d$X, d$Y, d$W))
  after_ours <- runif(1)
  theirs <- seeded(oracle_glmnet(d$X, d$Y, d$W))
  expect_identical(after_ours, runif(1))
  expect_equal(ours, theirs[c("tau", "var", "conf.int", "conf.level")], tolerance = 1e-6)
  expect_identical(ate.glmnet(d$X, d$Y, d$W, foldid = seeded(oracle_folds(d$W))), ours)
  expect_equal(seeded(ate.glmnet(d$X, d$Y, d$W, nfolds = 4, conf.level = 0.99))$conf.int,
               seeded(oracle_glmnet(d$X, d$Y, d$W, nfolds = 4, conf.level = 0.99))$conf.int,
               tolerance = 1e-6)
  expect_named(ate.randomForest(d$X, d$Y, d$W), c("tau", "var", "conf.int", "conf.level"))
})

test_that("the early stop chooses the lambda that the whole curve does", {
  for (seed in 1:10) {
    set.seed(seed)
    d <- matrix_trial(100, 150)
    run <- function() seeded(ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min"))
    expect_identical(withr::with_options(list(crossEstimation.early.stop = FALSE), run()), run())
  }
})

test_that("results are identical on 1, 2 and 7 threads", {
  set.seed(2)
  trials <- list(matrix_trial(12000, 20), matrix_trial(150, 200), matrix_trial(120, 2500))
  run <- function(threads) {
    withr::local_options(crossEstimation.threads = threads)
    seeded(lapply(trials, function(d) {
      list(ate.glmnet(d$X, d$Y, d$W), lasso_path(d$X, d$Y), cv_lasso(d$X, d$Y, nlambda = 20),
           ate.randomForest(d$X, d$Y, d$W, ntree = 55),
           ate(Y ~ W, data.frame(d[-1]), d$X[, 1:15], repeats = 1))
    }))
  }
  one <- run(1)
  expect_identical(run(2), one)
  expect_identical(run(7), one)
})

curved_trial <- function(n) {
  X <- matrix(runif(n * 6), n)
  W <- rbinom(n, 1, 0.4)
  # The effect averages 1.
  list(X = X, Y = 4 * sin(6 * X[, 1]) + 5 * X[, 2] * X[, 3] + 2 * W * X[, 4] + rnorm(n), W = W)
}

test_that("the forest's variance and estimate are randomForest's, up to forest noise", {
  set.seed(3)
  d <- curved_trial(400)
  for (Y in list(d$Y, 100 * (d$Y > 2))) {
    ours <- replicate(6, unlist(ate.randomForest(d$X, Y, d$W)[1:2]))
    theirs <- replicate(6, unlist(oracle_forest(d$X, Y, d$W)[1:2]))
    expect_lt(abs(mean(ours["var", ]) / mean(theirs["var", ]) - 1), 0.02)
    expect_lt(abs(mean(ours["tau", ] - theirs["tau", ])), 0.1 * sqrt(theirs["var", 1]))
  }
})

test_that("the forest is unbiased and covers, with a curved signal and effects that vary", {
  set.seed(4)
  runs <- replicate(600, unlist(do.call(ate.randomForest, c(curved_trial(200), ntree = 60))))
  expect_lt(abs(mean(runs["tau", ]) - 1), 3 * sd(runs["tau", ]) / sqrt(600))
  covered <- mean(runs["conf.int1", ] < 1 & 1 < runs["conf.int2", ])
  expect_lt(abs(covered - 0.9), 3 * sqrt(0.9 * 0.1 / 600))
})

test_that("boosting leaves much less variance than the forest on a smooth signal", {
  set.seed(5)
  X <- matrix(runif(2000 * 12), 2000)
  d <- data.frame(W = rbinom(2000, 1, 0.5))
  d$Y <- 10 * sin(pi * X[, 1] * X[, 2]) + 20 * (X[, 3] - 0.5)^2 + 10 * X[, 4] + 5 * X[, 5] + d$W +
    rnorm(2000)
  boost <- ate(Y ~ W, d, X, learner = "boost", repeats = 1)$gain$variance.ratio
  forest <- ate(Y ~ W, d, X, learner = learner_forest(pooled = TRUE))$gain$variance.ratio
  expect_lt(boost, 0.075)
  expect_lt(forest, 0.2)
  expect_lt(boost, 0.5 * forest)
})

test_that("the forest takes a factor as categories, however many levels it has", {
  set.seed(6)
  group <- sample(300, 6000, TRUE)
  W <- rbinom(6000, 1, 0.5)
  Y <- rnorm(300, sd = 3)[group] + W + rnorm(6000)
  # The noise alone leaves a variance of 4 / 6000, and the groups would add nine times that.
  expect_lt(ate.randomForest(data.frame(group = factor(group)), Y, W)$var, 1.5 * 4 / 6000)
})
