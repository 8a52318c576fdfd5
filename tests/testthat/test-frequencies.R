# A row with a frequency is that many rows.
need_packages("survival")
expand <- function(d) d[rep(seq_len(nrow(d)), d$n), ]
inference <- function(fit) as.matrix(fit$effects[c("estimate", "std.error", "df", "conf.low")])
cells <- data.frame(id = 1:4, z = c(0, 0, 1, 1), bought = c(0, 1, 0, 1), n = c(900, 100, 850, 150))

test_that <- test_despite_design

test_that("a two-by-two table gives the textbook figures, at any size", {
  for (scale in c(1, 1e3, 1e9)) {
    counted <- transform(cells, n = n * scale)
    right <- c(0.05, sqrt((0.1 * 0.9 + 0.15 * 0.85) / (1000 * scale - 1)))
    fit <- expect_silent(ate(bought ~ z, counted, frequencies = ~ n))
    expect_equal(unname(inference(fit)[1:2]), right)
    expect_equal(nobs(fit), 2000 * scale)
    expect_equal(inference(from_chunks(bought ~ z, counted, frequencies = n)), inference(fit))
  }
})

test_that("an arm may be a single row, and a row of no units counts for nothing", {
  odd <- data.frame(z = c("a", "b", "b", "c", "b"), y = c(0, 0, 1, 1, NA), n = c(40, 30, 10, 0, 0))
  for (scale in c(1, 1e4)) {
    counted <- transform(odd, n = n * scale)
    fit <- expect_silent(ate(y ~ z, counted, control = "a", frequencies = ~ n))
    expect_equal(inference(fit), inference(ate(y ~ z, expand(counted), control = "a")))
    expect_equal(fit$dropped, 0)
  }
})

test_that("every analysis of the sweep is that of the repeated rows, from the same seed", {
  set.seed(1)
  for (cell in random_cells(35, learner = c("none", "ols", "lasso", "boost"))) {
    d <- sweep_trial(cell)
    d$n <- sample(0:3, nrow(d), TRUE, c(1, 5, 3, 1))
    fit <- function(...) seeded(unwarned(sweep_fit(cell, ...)))[c("effects", "arms", "dropped")]
    expect_equal(fit(d, frequencies = ~ n), fit(expand(d)), label = toString(cell))
  }
})

test_that("so it is where the units are too many to repeat, and moments stand in", {
  set.seed(2)
  levels <- utils::modifyList(sweep_levels, list(
    design = c("simple", "large_blocks"), outcome = c("number", "binary", "ratio", "compliers"),
    missing = c("none", "drop"), contrast = "difference", learner = c("none", "ols"),
    third_arm = "no"
  ))
  for (k in 1:12) {
    cell <- lapply(levels, sample, 1)
    d <- transform(sweep_trial(cell), x2 = replace(x2, 1:30, NA))
    d$n <- rpois(nrow(d), 400)
    d$fold <- sample(3, nrow(d), TRUE)
    fit <- function(d, ...) {
      inference(unwarned(sweep_fit(cell, d, folds = d$fold, cross_fit = k %% 2 == 0, ...)))
    }
    # A summary keeps six powers of the weights, so its leverages are near the rows' and not equal.
    expect_equal(fit(d, frequencies = ~ n), fit(expand(d)), label = toString(cell),
                 tolerance = if (cell$weights == "yes") 1e-5 else 1e-8)
  }
  counted <- transform(warpbreaks, n = 3000 + breaks)
  expect_equal(inference(ate(breaks ~ wool * tension, counted, frequencies = ~ n)),
               inference(ate(breaks ~ wool * tension, expand(counted))))
})

test_that("billions of units are cross-fitted in random folds, and agree with least squares", {
  d <- transform(coded_trial(), n = 1e7 * visits)
  fit <- unshifted(seeded(ate(y ~ z, d, ~ x + age, "ols", frequencies = ~ n)))
  centred <- function(x) x - weighted.mean(x, d$n)
  lin <- lm(y ~ z * (centred(x) + centred(age)), d, weights = n)
  expect_lt(abs(effect_of(fit) - coef(lin)[["z"]]), 0.05 * fit$effects$std.error)
  expect_equal(fit$folds, 10)
  summary <- trial_moments(y ~ z, d, ~ x + age, id = ~ id, frequencies = ~ n)
  expect_equal(inference(unshifted(ate(summary, learner = "ols"))), inference(fit),
               tolerance = 1e-5)
  expect_refusal(ate(y ~ z, d, ~ x, "forest", frequencies = ~ n), "need no such rows")
})

test_that("summaries with frequencies merge, and frequencies of 1 change nothing", {
  d <- transform(coded_trial(), n = site - 1, one = 1)
  summarise <- function(data, ...) trial_moments(y ~ z, data, ~ x, id = ~ id, ...)
  lasso <- function(...) inference(ate(summarise(...)))
  expect_equal(lasso(d, frequencies = ~ one), lasso(d))
  expect_equal(lasso(pages(d[1:70, ], d[71:400, ]), frequencies = ~ n), lasso(d, frequencies = ~ n))
  expect_equal(inference(ate(summarise(d, frequencies = ~ n), learner = "ols", cross_fit = FALSE)),
               inference(ate(y ~ z, expand(d), ~ x, "ols", cross_fit = FALSE)))
})

test_that("check_trial() counts units", {
  d <- transform(coded_trial(), y = replace(y, 1:9, NA))
  for (scale in c(1, 600)) {
    d$n <- scale * d$site
    check <- function(...) {
      checked <- check_trial(cbind(y, ratio_of(orders, visits)) ~ z, ..., blocks = ~ I(age > 60),
                             covariates = ~ x + factor(site))
      # Only rows that are repeated can be taken for a unit's visits.
      checked$checks <- subset(checked$checks, check != "data")
      unclass(checked)
    }
    expect_equal(check(d, frequencies = ~ n), check(expand(d)), tolerance = 1e-6)
  }
  sizes <- check_trial(bought ~ z, transform(cells, n = n * 1e7 + c(3e5, 0, 0, 0)), frequencies = n)
  expect_equal(sizes$checks$p.value[1], chisq.test(c(1e10 + 3e5, 1e10))$p.value)
})

test_that("a fixed model and sparse covariates are repeated with their rows", {
  d <- transform(coded_trial(), n = site - 1)
  learner <- learner_fixed(lm(y ~ factor(site) + x, d))
  expect_equal(inference(ate(y ~ z, d, ~ factor(site) + x, learner, frequencies = ~ n)),
               inference(ate(y ~ z, expand(d), ~ factor(site) + x, learner)))
  expect_equal(figures(y ~ z, d, ~ x:factor(age %% 5), "lasso", frequencies = ~ n),
               figures(y ~ z, expand(d), ~ x:factor(age %% 5), "lasso"))
})

test_that("frequencies must be counts, and counts given otherwise are pointed to them", {
  for (bad in c(1.5, -1, NA, Inf)) {
    expect_refusal(ate(bought ~ z, transform(cells, n = replace(n, 3, bad)), frequencies = ~ n),
                   "`frequencies` is .* in row 3")
  }
  said <- capture_messages(suppressWarnings(ate(bought ~ z, transform(cells, k = n), weights = k)))
  expect_match(said[1], "frequencies = ~ k")
  d <- coded_trial()
  expect_silent(ate(event ~ z, d, weights = ~ site))
  expect_silent(ate(cbind(orders, visits) ~ z, d))
  expect_message(ate(cbind(successes, failures) ~ z,
                     transform(d, successes = orders, failures = visits - orders)), "glm")
})
