warnings_of <- function(code) capture_warnings(quietly(code))

test_that("a linear learner that adds variance names the row and the covariate", {
  d <- frame_trial(100)
  d$age[17] <- 9999
  d$y[1:3] <- NA
  for (learner in list("ols", learner_lasso(nested = TRUE))) {
    expect_match(warnings_of(seeded(ate(y ~ w, d, ~ age + score, learner))),
                 "times the variance of no adjustment.*row 17, where `age` is 9999")
  }
  d <- d[-(1:3), ]
  expect_match(warnings_of(seeded(ate.glmnet(d$age, d$y, d$w, alpha = 0, method = "separate"))),
               "row 14, where `X` is 9999")
  expect_length(warnings_of(ate(y ~ w, d, ~ age + score)), 0)
})

test_that("least squares on too many columns is told to use fewer", {
  set.seed(1)
  d <- data.frame(y = rnorm(120), w = 0:1)
  expect_match(warnings_of(ate(y ~ w, d, matrix(rnorm(120 * 38), 120), "ols")), "fewer covariates")
})

test_that("a row that holds most of an arm's variance is named", {
  d <- frame_trial()
  d$y[c(1, 40)] <- c(NA, 999)
  share <- with(na.omit(d[d$w == d$w[40], ]), max(y - mean(y))^2 / sum((y - mean(y))^2))
  expect_match(warnings_of(ate(y ~ w, d)),
               sprintf("^Row 40, whose outcome is 999, holds %.0f%% .* arm \"%d\"", 100 * share,
                       d$w[40]))
})

test_that("skew is warned of only where the arms differ much in size", {
  set.seed(2)
  y <- qlnorm(ppoints(600))[sample(600)]
  expect_match(warnings_of(ate(y ~ w, data.frame(y, w = 1:600 <= 40))), "skewed", all = FALSE)
  expect_length(warnings_of(ate(y ~ w, data.frame(y, w = 0:1))), 0)
  opposite <- data.frame(y, w = 1:600 <= 20 | 1:600 > 320, block = rep(1:2, each = 300))
  expect_length(grep("skewed", warnings_of(ate(y ~ w, opposite, blocks = ~ block))), 0)
})

test_that("ordinary data draws no warning", {
  set.seed(3)
  for (n in c(10, 20, 60, 400)) {
    for (run in 1:25) {
      d <- data.frame(y = rnorm(n), w = dealt(n, if (n > 20) 0.2 else 0.5), x = rnorm(n))
      expect_length(warnings_of(ate(y ~ w, d, ~ x, "lasso", repeats = 1)), 0)
      expect_length(warnings_of(ate(dealt(n, 0.3) ~ w, d)), 0)
    }
  }
})

test_that("a row's share of the variance is taken within its block", {
  set.seed(1)
  d <- data.frame(w = 0:1, pair = rep(1:60, each = 2), noise = rnorm(120))
  expect_no_warning(ate(noise + 30 * (pair == 1) ~ w, d, blocks = ~ pair))
  d$y <- d$noise + 3 * d$pair + 60 * (seq_len(120) == 7)
  expect_warning(ate(y ~ w, d, blocks = ~ pair), "Row 7.* the others in its block")
})
