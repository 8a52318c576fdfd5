need_packages("estimatr")

# Unequal blocks, and pairs of unequal clusters, depart from estimatr: see test-unkind-designs.R.
estimatr_designs <- c(designs[c("simple", "paired", "clustered")], list(
  list(arms = rbind(c(12, 12), c(12, 12), c(12, 12))),
  list(arms = rbind(c(4, 4), c(4, 4)), sizes = c(7, 7)),
  list(pairs = 10, sizes = c(7, 7))
))

test_that("with no covariates these designs give estimatr's difference in means", {
  set.seed(1)
  shown <- c("estimate", "std.error", "statistic", "df", "p.value", "conf.low", "conf.high")
  for (design in estimatr_designs) {
    d <- simulate_design(design)[c("y", "arm", "block", "cluster")]
    roles <- list(blocks = if (max(d$block) > 1) quote(block),
                  clusters = if (!is.null(design$sizes)) quote(cluster))
    theirs <- do.call(estimatr::difference_in_means, c(list(y ~ arm, d), Filter(length, roles)))
    expect_equal(tidy(analyse_design(design, d, covariates = NULL))[shown], tidy(theirs)[shown],
                 tolerance = 1e-10)
    d$y <- d$y + 1e9
    expect_equal(tidy(analyse_design(design, d, covariates = NULL))[shown], tidy(theirs)[shown],
                 tolerance = 1e-5)
  }
})

test_that("each of several arms is compared as estimatr compares it, with their covariance", {
  set.seed(2)
  d <- simulate_design(designs$three_arms)[c("y", "arm")]
  fit <- ate(y ~ arm, d)
  theirs <- estimatr::difference_in_means(y ~ arm, d, condition1 = 0, condition2 = 2)
  expect_equal(unlist(fit$effects[2, c("estimate", "df", "conf.low")]),
               unlist(tidy(theirs)[c("estimate", "df", "conf.low")]))
  expect_equal(unname(vcov(fit)), unname(vcov(estimatr::lm_robust(y ~ factor(arm), d))[-1, -1]))
})

test_that("ratios are those of the two-by-two table", {
  d <- data.frame(w = rep(0:1, c(200, 150)), y = rep(c(1, 0, 1, 0), c(40, 160, 60, 90)))
  # The table's variances divide by n; a sample variance divides by n - 1.
  bessel <- c(200 / 199, 150 / 149)
  risk <- sqrt(sum(c(1 / 40 - 1 / 200, 1 / 60 - 1 / 150) * bessel))
  odds <- sqrt(sum(c(1 / 40 + 1 / 160, 1 / 60 + 1 / 90) * bessel))
  expect_equal(figures(y ~ w, d, contrast = "ratio"), c(2, 2 * risk))
  expect_equal(figures(y ~ w, d, contrast = "lift"), c(1, 2 * risk))
  expect_equal(figures(y ~ w, d, contrast = "odds_ratio"), 8 / 3 * c(1, odds))
  lift <- ate(y ~ w, d, contrast = "lift", interval = "wald")$effects
  expect_equal(c(lift$conf.low, lift$conf.high), 2 * exp(qt(c(0.025, 0.975), lift$df) * risk) - 1)
  expect_equal(lift$statistic, log(2) / risk)
})

test_that("a block that lacks an arm is left out of the contrasts that need it", {
  set.seed(7)
  d <- simulate_design(list(arms = rbind(c(9, 8, 7), c(6, 9, 8), c(7, 6, 0))))
  d$block <- c("north", "south", "east")[d$block]
  expect_warning(fit <- ate(y ~ arm, d, blocks = ~ block), "arm \"2\".*\"east\"")
  without <- ate(y ~ arm, d[d$block != "east", ], blocks = ~ block)
  expect_equal(fit$effects[2, 1:8], without$effects[2, 1:8])
  by_block <- vapply(split(d, d$block), function(b) diff(tapply(b$y, b$arm, mean))[[1]], 0)
  expect_equal(fit$effects$estimate[1], sum(by_block * table(d$block)) / nrow(d))
  for (learner in tuned_learners) {
    expect_finite(quietly(suppressWarnings(ate(y ~ arm, d, ~ x1, learner, blocks = ~ block))))
  }
})

test_that("every learner runs on every design, and holds out whole clusters and pairs", {
  set.seed(8)
  for (design in designs) {
    d <- simulate_design(design)
    for (learner in tuned_learners) expect_finite(analyse_design(design, d, learner = learner))
    expect_finite(analyse_design(design, d, learner = "lasso", cross_fit = FALSE))
    expect_finite(analyse_design(design, d, learner = learner_lasso(nested = TRUE), repeats = 1))
    d$unit <- sin(if (is.null(design$arms)) d$block else d$cluster)
    spy <- learner_custom(function(x, y, newx) {
      expect_length(intersect(x[, "unit"], newx[, "unit"]), 0)
      newx[, "x1"]
    })
    analyse_design(design, d, covariates = ~ unit + x1, learner = spy)
  }
})

test_that("unequal shares between blocks do not mislead a learner", {
  set.seed(9)
  d <- data.frame(block = rep(1:2, each = 400), x = rnorm(800), noise = rnorm(800))
  d$w <- rbinom(800, 1, c(0.15, 0.85)[d$block])
  d$x <- d$x + 3 * d$block
  d$y <- 20 * d$w - 30 * d$block + 2 * d$x + d$noise
  floor <- figures(noise ~ w, d, blocks = ~ block)[2]
  for (learner in c("ols", "lasso", "ridge", "auto")) {
    expect_lt(figures(y ~ w, d, ~ x, learner, blocks = ~ block)[2], 1.08 * floor)
  }
})

# Linear learners centre small blocks across their arms, so for them this is only nearly so.
test_that("in every design, a constant effect adds itself to boosting's estimate, and no more", {
  for (cell in lapply(sweep_levels$design, function(design) {
    plain_cell(design = design, learner = "boost")
  })) {
    e <- seeded(sweep_trial(cell))
    figures <- function(added) {
      fit <- seeded(unwarned(sweep_fit(cell, transform(e, y = y + added * arm), repeats = 1)))
      c(fit$effects$estimate - added, fit$effects$std.error)
    }
    expect_equal(figures(3), figures(0), label = cell$design)
  }
})

test_that("a constant effect leaves the variance of unequal small blocks alone", {
  set.seed(11)
  d <- data.frame(block = rep(1:4, c(2, 6, 40, 40)), w = c(0, 1, 0, rep(1, 5), rep(0:1, 40)),
                  y = rnorm(88))
  expect_equal(figures(I(y + 100 * w) ~ w, d, blocks = ~ block)[2],
               figures(y ~ w, d, blocks = ~ block)[2])
})

test_that("a lone unit in an arm is taken to vary as the other blocks' units do", {
  set.seed(12)
  d <- data.frame(block = rep(1:2, c(101, 40)), w = c(0, rep(1, 100), rep(0:1, 20)), y = rnorm(141))
  v <- tapply(d$y, d[c("block", "w")], var)
  expect_message(found <- figures(y ~ w, d, blocks = ~ block), "Block \"1\" alone")
  expect_equal(found[2]^2, (101^2 * (v[2, 1] + v[1, 2] / 100) + 40^2 * sum(v[2, ]) / 20) / 141^2)
})

test_that("the plug-in counts its slopes against the clusters, not the rows", {
  set.seed(13)
  cluster <- rep(1:20, each = 30)
  X <- matrix(rnorm(180), 20)[cluster, ]
  d <- data.frame(cluster, w = cluster %% 2, y = rnorm(20)[cluster])
  run <- function(X) ate(y ~ w, d, X, "ols", clusters = ~ cluster, cross_fit = FALSE)
  expect_refusal(run(X), "too few clusters")
  first <- !duplicated(cluster)
  expect_message(fit <- run(X[, 1:4]), "likely too short")
  expect_equal(fit$effects$std.error,
               quietly(figures(y ~ w, d[first, ], X[first, 1:4], "ols", cross_fit = FALSE))[2])
})

test_that("the plug-in's ratio allows for the sampling of the covariates", {
  set.seed(14)
  d <- data.frame(x = rnorm(2000), w = 0:1)
  d$y <- 10 + 3 * d$x + 20 * d$w + rnorm(2000, sd = 0.3)
  # The log ratio's variance is (1/30 - 1/10)^2 * 9 / n from x, and the rest from the noise.
  expected <- 3 * sqrt((1 / 30 - 1 / 10)^2 * 9 / 2000 + (1 / 900 + 1 / 100) * 0.09 / 1000)
  found <- figures(y ~ w, d, ~ x, "ols", contrast = "ratio", cross_fit = FALSE)[2]
  expect_lt(abs(found / expected - 1), 0.05)
})
