# A plain trial, for tests that code its columns in other ways.
coded_trial <- function() {
  set.seed(7)
  d <- data.frame(id = 1:400, z = rep(0:1, 200), x = rnorm(400), site = sample(8, 400, TRUE),
                  age = round(runif(400, 40, 80)))
  d$y <- 10 + d$z + 2 * d$x + d$site + 3 * (d$age > 60) + rnorm(400)
  d$took <- d$z * rbinom(400, 1, 0.7)
  d$event <- rbinom(400, 1, 0.3 + 0.3 * d$z)
  d$time <- rexp(400, 1 / (50 + 30 * d$z))
  d$status <- rbinom(400, 1, 0.8)
  d$visits <- 20 + rpois(400, 3)
  d$orders <- rbinom(400, d$visits, c(0.2, 0.6)[d$z + 1])
  d
}

# The difference in means, by hand.
gap <- function(y, z) mean(y[z == 1], na.rm = TRUE) - mean(y[z == 0], na.rm = TRUE)

# The same within groups, averaged by their sizes.
blocked_gap <- function(y, z, groups) {
  weighted.mean(mapply(gap, split(y, groups, drop = TRUE), split(z, groups, drop = TRUE)),
                lengths(split(y, groups, drop = TRUE)))
}

survival_gap <- function(time, status, z, horizon) {
  curves <- survival::survfit(survival::Surv(time, status) ~ z)
  diff(summary(curves, times = horizon, extend = TRUE)$surv)
}

effect_of <- function(fit) unname(coef(fit))

printed <- function(x) paste(capture.output(print(x)), collapse = "\n")

# A function that gives these chunks in turn, and then NULL.
pages <- function(...) {
  chunks <- list(...)
  count <- 0
  function() if ((count <<- count + 1) <= length(chunks)) chunks[[count]]
}

from_chunks <- function(formula, data, ...) ate(trial_moments(formula, data, id = ~ id, ...))

# `wrong` signals something that matches `advice`. `followed` signals no error or warning, nor that
# advice again, and gives the `right` effect, or any `right` value if it is no fit.
expect_advice <- function(wrong, advice, followed, right, tolerance = 1e-8) {
  heard <- function(code) {
    said <- list()
    note <- function(restart) {
      function(condition) {
        said[[length(said) + 1]] <<- condition
        if (!is.null(restart)) invokeRestart(restart)
      }
    }
    value <- tryCatch(withCallingHandlers(seeded(code), message = note("muffleMessage"),
                                          warning = note("muffleWarning")), error = note(NULL))
    list(value = value, text = vapply(said, conditionMessage, ""),
         grave = !all(vapply(said, inherits, NA, "message")))
  }
  expect_match(paste(heard(wrong)$text, collapse = "\n"), advice, fixed = TRUE)
  after <- heard(followed)
  expect_false(after$grave || any(grepl(advice, after$text, fixed = TRUE)),
               label = paste(advice, "->", toString(after$text)))
  value <- if (inherits(after$value, "ate")) effect_of(after$value) else after$value
  expect_equal(value, if (inherits(right, "ate")) effect_of(right) else right, label = advice,
               tolerance = tolerance, ignore_attr = TRUE)
}
