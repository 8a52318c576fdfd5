chunked <- function(chunks, formula = y ~ w, ...) {
  trial_moments(formula, function() {
    on.exit(chunks <<- chunks[-1])
    if (length(chunks)) chunks[[1]]
  }, id = ~ id, ...)
}

sorted_trial <- function() {
  set.seed(1)
  d <- data.frame(id = 1:1200, w = 0:1, x = rnorm(1200), e = rbinom(1200, 1, 0.5),
                  k = rep(c("q", "r", "p", NA), each = 300), g = sample(c("a", "b"), 1200, TRUE))
  d$g[700:800] <- "c"
  d$y <- ifelse(d$k %in% "p", 3, -3) * d$x + rnorm(1200)
  d$x[sample(700, 50)] <- NA
  d$day <- as.Date("2024-01-01") + d$e
  d
}

test_that("an interaction merges as in memory, whichever of its levels each chunk holds", {
  d <- sorted_trial()
  for (covariates in c(~ x * k, ~ e + k:g + x, ~ x:g:k + g:e)) {
    rows <- quietly(ate(y ~ w, d, covariates, "ridge", folds = trial_folds(d$id)))
    for (order in list(1:4, 4:1)) {
      chunks <- split(d, rep(1:4, each = 300))
      if (order[1] == 4) chunks[[4]]$k <- NA
      found <- quietly(ate(chunked(chunks[order], covariates = covariates), learner = "ridge"))
      fields <- c("effects", "arms", "balance")
      expect_equal(found[fields], rows[fields], tolerance = 1e-9)
    }
  }
})

test_that("a column whose type differs between chunks is refused where it would mislead", {
  d <- sorted_trial()
  with_second <- function(...) list(d[1:600, ], replace(d[601:1200, ], ...))
  later <- d[601:1200, ]
  expect_refusal(chunked(with_second("e", later$e == 1), subgroups = ~ e),
                 "`e` holds numbers in one summary and logicals in the other")
  expect_refusal(chunked(with_second("e", sprintf("%02d", later$e)), blocks = ~ e),
                 "numbers in one summary and codes with leading zeros")
  expect_refusal(chunked(with_second("day", format(later$day)), blocks = ~ day), "dates in one")
  expect_refusal(chunked(with_second("day", list(as.POSIXct(later$day))), covariates = ~ day),
                 "dates in one summary and times")
  for (covariates in c(~ x:e, ~ g:e)) {
    expect_refusal(chunked(with_second("e", letters[later$e + 1]), covariates = covariates),
                   "numbers in one summary and categories")
  }
  x <- later$x
  expect_refusal(chunked(with_second("x", NULL), covariates = ~ x), "next chunk has no column `x`")
  expect_identical(ate(chunked(with_second("e", paste(later$e)), blocks = ~ e))$effects,
                   ate(chunked(with_second("e", later$e), blocks = ~ e))$effects)
})

test_that("a round number that two chunks spell in two ways never makes two levels", {
  d <- transform(sorted_trial(), price = c(5L, 100000L, 12000000L)[id %% 3 + 1], dose = 100000L * w)
  later <- transform(d[601:1200, ], price = as.double(price), dose = as.double(dose))
  chunks <- list(d[1:600, ], later)
  split_level <- "writes one number as \"100000\" in one summary and as \"1e\\+05\""
  expect_refusal(chunked(chunks, blocks = ~ factor(price)), split_level)
  expect_refusal(chunked(chunks, subgroups = ~ paste(g, price %% 1000000L)), split_level)
  expect_refusal(chunked(chunks, covariates = ~ factor(price)), split_level)
  expect_refusal(chunked(chunks, covariates = ~ x:factor(price)), split_level)
  expect_refusal(chunked(chunks, y ~ as.character(dose)), split_level)
  apart <- list(d[1:300, ], transform(d[301:600, ], price = 5L), later[later$price != 1e5, ])
  expect_refusal(chunked(apart, blocks = ~ factor(price)), "\"12000000\" in one.*\"1.2e\\+07\"")

  in_memory <- ate(y ~ dose, d, blocks = ~ price)$effects
  expect_equal(ate(chunked(chunks, y ~ dose, blocks = ~ price))$effects, in_memory,
               tolerance = 1e-9)
  doubles <- lapply(chunks, transform, price = as.double(price))
  expect_equal(ate(chunked(doubles, y ~ dose, blocks = ~ factor(price)))$effects, in_memory,
               tolerance = 1e-9)
})

test_that("terms that depend on the chunk draw a warning, and fixed ones do not", {
  chunks <- split(sorted_trial(), rep(1:2, each = 600))
  for (covariates in c(~ splines::ns(x, knots = 0), ~ scale(e, center = TRUE),
                       ~ as.numeric(factor(g)))) {
    expect_warning(chunked(chunks, covariates = covariates), "computed anew in each chunk")
  }
  expect_silent(chunked(chunks, covariates = ~ scale(e, center = 1, scale = 2) +
                          splines::ns(id, knots = 600, Boundary.knots = c(0, 1200))))
})

test_that("dates name their subgroups", {
  expect_identical(tidy(ate(y ~ w, sorted_trial(), subgroups = ~ day))$subgroup,
                   c("overall", "day = 2024-01-01", "day = 2024-01-02"))
})

test_that("a huge mean does not make noise look like a part of the outcome", {
  set.seed(1)
  d <- data.frame(w = 0:1, x = rnorm(200), z = rexp(200))
  d$y <- d$x + rnorm(200)
  estimate <- function(rows) coef(ate(y ~ w, rows, ~ x + z, "ols", folds = rep(1:4, each = 50)))
  expect_equal(estimate(transform(d, x = x + 1e8, y = y + 1e8)), estimate(d), tolerance = 1e-6)
})
