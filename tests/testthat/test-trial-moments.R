d <- frame_trial(1200)
d$w[sample(1200, 300)] <- 2
d$user <- sample(1e6, 1200)
d$event <- d$y > median(d$y)
covariates <- ~ age + score + smoker + site

summarise <- function(data, chunk, formula = y ~ w, ...) {
  parts <- lapply(split(data, chunk), function(rows) {
    trial_moments(formula, rows, covariates, id = ~ user, ...)
  })
  Reduce(merge, sample(parts))
}

# Every field but the seed, which for a summary is that of its hash. Least squares without
# cross-fitting has no use for folds.
expect_as_in_memory <- function(summary, data, formula, tolerance, ...,
                                folds = trial_folds(data$user)) {
  rows <- quietly(ate(formula, data, covariates, ..., folds = folds))
  expect_equal(quietly(ate(summary, ...)), replace(rows, "seed", summary$seed),
               tolerance = tolerance, ignore_attr = "call")
}

linear_learners <- list(learner_lasso(), learner_lasso(0.5, "separate", thresh = 1e-22),
                        learner_lasso(nested = TRUE), "ridge", "ols", "stepwise", "none")

test_that("chunks merged in any order give the in-memory result on the same folds", {
  for (chunk in list(rep(1, 1200), sample(7, 1200, TRUE), d$w, c(1, 2, rep(3, 1198)))) {
    summary <- summarise(d, chunk)
    for (learner in linear_learners) {
      expect_as_in_memory(summary, d, y ~ w, 1e-9, learner = learner)
    }
  }
  for (learner in c(linear_learners, "auto")) {
    expect_as_in_memory(summary, d, y ~ w, 1e-9, learner = learner, cross_fit = FALSE, control = 2,
                        folds = if (!identical(learner, "ols")) trial_folds(d$user))
  }
  expect_equal(ate(y ~ w, summary), ate(summary, learner = "lasso"))
  events <- summarise(d, d$site, event ~ w)
  for (contrast in c("ratio", "lift", "odds_ratio")) {
    expect_as_in_memory(events, d, event ~ w, 1e-9, learner = "lasso", contrast = contrast)
  }
})

test_that("missing covariates and huge means survive merging", {
  d$age[1:150] <- NA
  d$site[1100:1200] <- NA
  chunk <- rep(1:12, each = 100)
  expect_as_in_memory(summarise(d, chunk), d, y ~ w, 1e-9, learner = "lasso")
  shifted <- d
  shifted[c("y", "age", "score", "smoker")] <- d[c("y", "age", "score", "smoker")] + 1e9
  unmoved <- function(fit) {
    c(lapply(fit[c("effects", "unadjusted")], `[`, 1:8), fit[c("vcov", "arm.vcov", "balance")])
  }
  expect_equal(unmoved(ate(summarise(shifted, chunk))),
               unmoved(ate(y ~ w, d, covariates, "lasso", folds = trial_folds(d$user))),
               tolerance = 1e-5)
})

test_that("a unit's fold depends on its id and the seed alone", {
  folds <- trial_folds(1:20000)
  expect_gt(chisq.test(table(folds, 1:20000 %% 2))$p.value, 0.01)
  expect_gt(chisq.test(table(folds, trial_folds(1:20000, seed = 2)))$p.value, 0.01)
  expect_identical(trial_folds(as.character(20:1)), rev(folds[1:20]))
  expect_identical(trial_folds(as.double(1:20)), folds[1:20])
})

test_that("chunks that differ are refused by name", {
  part <- function(data = d, terms = covariates, ...) trial_moments(y ~ w, data, terms, ~ user, ...)
  expect_refusal(merge(part(), part(terms = ~ age + score + site)), "columns \"smoker\"")
  expect_refusal(merge(part(), part(weights = ~ age)), "different `weights`: none against age")
  expect_refusal(merge(part(), part(transform(d, smoker = factor(smoker)))), "`smoker` holds")
  expect_refusal(merge(part(), part(seed = 2)), "different seeds, 1 and 2")
  expect_refusal(merge(part(), part(folds = 5)), "numbers of folds, 10 and 5")
  expect_refusal(merge(part(), part(transform(d, w = factor(w)))), "treatment `w` is numeric")
  expect_refusal(merge(part(), summarise(d, 1, event ~ w)), "different formulas")
  expect_refusal(merge(part(), part()), "count twice")
  in_units <- function(unit) part(transform(d, age = as.difftime(age, units = unit)))
  expect_refusal(merge(in_units("days"), in_units("mins")), "`age` is in days")
  expect_refusal(ate(part(transform(d, age = y))), "`age` equals the outcome")
  expect_refusal(ate(part(transform(d, age = 2 * w))), "`age` is fixed by the treatment")
  empty <- quietly(part(transform(d[1:2, ], w = NA)))
  expect_message(fit <- ate(merge(empty, part(), empty)), "Dropped 4 rows")
  expect_equal(fit, replace(ate(part()), c("dropped", "notes"), list(4, fit$notes)))
  expect_warning(part(d[c(1, 1:99), ]), "more than once")
})

test_that("what a summary cannot do is refused", {
  summary <- summarise(d, 1)
  expect_refusal(ate(summary, blocks = ~ site), "`blocks` cannot be used with a summary")
  expect_refusal(ate(summary, clusters = ~ site), "`clusters` cannot be used")
  expect_refusal(trial_moments(y ~ w, d, id = ~ user, clusters = ~ site), "`clusters` cannot")
  expect_refusal(ate(summary, learner = "forest"), "\"forest\" needs the rows")
  expect_refusal(ate(summary, learner = "boost"), "\"boost\" needs the rows")
  expect_refusal(ate(summary, repeats = 3), "folds were fixed")
  expect_refusal(ate(summarise(d[1:30, ], 1)), "fewer folds")
  expect_refusal(trial_moments(y ~ w, d, matrix(0, 1200, 2001), ~ user), "at most 2000")
  summary$bytes[200] <- !summary$bytes[200]
  expect_refusal(ate(summary), "damaged")
  summary$format <- 5L
  expect_refusal(ate(summary), "format version 5")
})

test_that("a summary stored in format 1 opens whole, and merges with a new one", {
  # It holds the first 600 rows of this data.
  rows <- transform(datasets::quakes, id = seq_len(1000), arm = c("control", "b", "c", "b"),
                    zone = ifelse(long > 175, "east", "west"), depth = replace(depth, 1:40, NA))
  terms <- ~ depth + stations + zone
  stored <- readRDS(test_path("stored", "summary-format-1.rds"))
  expect_output(print(stored), "mag ~ arm: 600 rows, 3 covariates, 5 folds, seed 42")
  merged <- merge(stored, trial_moments(mag ~ arm, rows[601:1000, ], terms, ~ id, 5, 42))
  expect_equal(tidy(ate(merged)),
               tidy(ate(mag ~ arm, rows, terms, "lasso", folds = trial_folds(rows$id, 5, 42))),
               tolerance = 1e-9)
})
