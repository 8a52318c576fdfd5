d <- metric_trial(3000)
summarise <- function(formula, data = d, ...) {
  quietly(trial_moments(formula, data, metric_covariates, ~ user, ...))
}

test_that <- test_despite_design

test_that("a summary's arm sizes and balance are those of its rows", {
  for (blocks in list(NULL, ~ wave)) {
    rows <- check_trial(spend ~ variant, d, metric_covariates, blocks, shares = c(2, 1, 1))
    found <- check_trial(summarise(spend ~ variant, blocks = blocks), shares = c(2, 1, 1))
    expect_equal(found[c("arms", "missing", "imbalance")], rows[c("arms", "missing", "imbalance")])
    expect_equal(found$checks[-4], rows$checks[1:3, -4])
    expect_equal(found$checks$p.value[1:2], c(rows$checks$p.value[1], pchisq(
      rows$checks$statistic[2], 2 * (nrow(rows$imbalance) - 1), lower.tail = FALSE
    )))
  }
  withr::with_pdf(NULL, expect_silent(plot(found)))
})

test_that("rows that lack some or all outcomes are counted, in whichever chunk", {
  d$spend[d$variant == "b" & d$before > 1] <- NA
  d <- d[order(is.na(d$spend) & is.na(d$rating)), ]
  formula <- cbind(spend, rating) ~ variant
  rows <- check_trial(formula, d, blocks = ~ wave)
  # The last chunk has no outcome at all.
  parts <- lapply(split(d, rep(1:3, c(1500, 1450, 50))), summarise, formula = formula,
                  blocks = ~ wave)
  for (order in list(1:3, 3:1)) {
    found <- check_trial(Reduce(merge, parts[order]))
    expect_equal(found[c("arms", "missing")], rows[c("arms", "missing")])
    expect_equal(found$checks[3:4, -4], rows$checks[3:4, -4])
  }
  expect_refusal(check_trial(parts[[1]], blocks = ~ wave), "cannot be used with a summary")
})

test_that("an older summary is checked, and says when it does not know who is missing", {
  expect_equal(check_trial(readRDS(test_path("stored", "summary-format-2.rds")))$missing[, "mag"],
               c(control = 20, b = 20))
  first <- readRDS(test_path("stored", "summary-format-1.rds"))
  expect_match(tidy(check_trial(replace(first, "dropped", 3)))$detail[3], "Not known")
})

test_that("the bytes that Java writes open, and merge with a summary that R made", {
  formula <- cbind(rating, rate = ratio_of(orders, sessions)) ~ variant
  part <- function(rows) summarise(formula, d[rows, ], blocks = ~ wave, subgroups = ~ member)
  file <- withr::local_tempfile()
  writeBin(part(1:2500)$bytes, file)
  opened <- read_trial_moments(file, "variant")
  expect_equal(tidy(ate(opened)), tidy(ate(part(1:2500))))
  for (both in list(merge(opened, part(2501:3000)), merge(part(2501:3000), opened))) {
    expect_equal(tidy(ate(both)), tidy(ate(part(1:3000))))
  }
  expect_advice(ate(opened$bytes), "read_trial_moments()", ate(read_trial_moments(opened$bytes)),
                ate(opened))
  numbered <- trial_moments(spend ~ wave, d, id = ~ user)
  expect_identical(ate(read_trial_moments(numbered$bytes))$arms$arm, c("5", "10", "100000"))
  expect_refusal(read_trial_moments(tempdir()), "must be the path of a file")
  expect_refusal(read_trial_moments(rev(opened$bytes)), "not a crossEstimation summary")
})

test_that("a level of 1e9 costs a summary no digits, however its chunks' ranges differ", {
  d$spend <- d$spend + 1e9
  parts <- lapply(split(d, cut(d$spend, 5)), summarise, formula = spend ~ variant)
  expect_equal(tidy(ate(Reduce(merge, parts), learner = "none")), tidy(ate(spend ~ variant, d)),
               tolerance = 1e-11)
})
