# An A/B test whose rows are sorted so that levels, blocks and gaps first appear in later chunks.
metric_trial <- function(n = 3000, seed = 1) {
  set.seed(seed)
  d <- data.frame(user = sample(1e7, n), before = rexp(n), age = round(runif(n, 18, 80)),
                  country = sort(sample(c("de", "fr", "in", "us"), n, TRUE), decreasing = TRUE),
                  wave = sort(sample(c(5, 10, 1e5), n, TRUE)), member = runif(n) < 0.4,
                  sessions = 1 + rpois(n, 2), k = 0.2 + rexp(n))
  d$variant <- ifelse(runif(n) < 0.3 + 0.2 * (d$wave == 10), "control",
                      sample(c("b", "c"), n, TRUE))
  d$spend <- 3 + d$before + (d$country == "fr") + (d$variant == "b") * (0.2 + d$member) + rnorm(n)
  d$orders <- rbinom(n, d$sessions, plogis(d$before - 2 + 0.3 * (d$variant == "c")))
  d$rating <- replace(d$age / 20 + rnorm(n), runif(n) < 0.2 | d$country == "us", NA)
  d$age[runif(n) < 0.1 & seq_len(n) > n / 2] <- NA
  d
}

metric_covariates <- ~ before + age + country + member

metric_forms <- list(
  several = list(cbind(spend, rating, big = spend > 4) ~ variant),
  ratio = list(ratio_of(orders, sessions) ~ variant),
  weights = list(spend ~ variant, weights = ~ k),
  two_weights = list(spend ~ variant, weights = ~ 1 + 9 * member),
  equal_weights = list(spend ~ variant, weights = ~ 0 * k + 3),
  blocks = list(spend ~ variant, blocks = ~ wave),
  small_blocks = list(spend ~ variant, blocks = ~ wave + I(user %% 12)),
  subgroups = list(spend ~ variant, subgroups = ~ member + wave + I(age > 50)),
  all = list(cbind(spend, rating, rate = ratio_of(orders, sessions)) ~ variant, blocks = ~ wave,
             subgroups = ~ member + country),
  all_weighted = list(cbind(spend, rating, rate = ratio_of(orders, sessions)) ~ variant,
                      blocks = ~ wave, subgroups = ~ member + country, weights = ~ k * (user > 1e5))
)

summarise_form <- function(form, data, ...) {
  quietly(do.call(trial_moments, c(form[1], list(data, metric_covariates, ~ user, ...), form[-1])))
}

# Each number by itself to 1e-9, where all.equal() would take their mean. The seed of a summary is
# that of its hash. Least squares without cross-fitting has no use for folds.
expect_as_rows <- function(summary, form, data, learner = "lasso", ...,
                           folds = trial_folds(data$user, summary$folds, summary$seed)) {
  arguments <- c(form[1], list(data, metric_covariates, learner, folds = folds, ...), form[-1])
  # The arms' shares differ by wave, so a form without those blocks is rightly told of imbalance.
  rows <- replace(unshifted(quietly(do.call(ate, arguments))), "seed", summary$seed)
  # Only rows are advised to model their missing outcomes.
  if (length(rows$notes)) rows$notes <- sub(" If covariates tell who is missing.*", "", rows$notes)
  found <- unshifted(quietly(ate(summary, learner = learner, ...)))
  # Only chunks can show that the shares differ between them.
  notes <- grep(ignored_design, found$notes, value = TRUE, invert = TRUE)
  found["notes"] <- list(if (length(notes)) notes)
  expect_equal(found, rows, tolerance = 1e-9, ignore_attr = "call")
  numbers <- lapply(list(found, rows), function(fit) {
    unlist(rapply(c(unclass(fit), attr(fit, "joint")), function(x) if (is.numeric(x)) as.double(x)))
  })
  expect_lt(max(abs(numbers[[1]] - numbers[[2]]) / (1 + abs(numbers[[2]])), na.rm = TRUE), 1e-9)
}
