# Trials whose outcomes are censored or missing, for the tests and for bench/coverage.R.

# Half the times are censored: about 35% of the controls', and 65% of the treated's.
censored_trial <- function(clustered = FALSE, n = 400) {
  unit <- if (clustered) rep(1:40, n / 40) else seq_len(n)
  d <- data.frame(unit, w = sample(rep_len(0:1, max(unit)))[unit], x2 = rnorm(n),
                  x1 = sqrt(0.8) * rnorm(n) + sqrt(0.2) * rnorm(max(unit))[unit])
  event <- rexp(n, exp(0.8 * d$x1 - 0.4 * d$w))
  lost <- rexp(n, c(0.5, 1.35)[d$w + 1])
  transform(d, time = pmin(event, lost), event = event < lost)
}

score_censored <- function(clustered, learner = "auto") {
  over_x <- function(f) {
    vapply(0:1, function(w) {
      integrate(function(x) f(exp(0.8 * x - 0.4 * w)) * dnorm(x), -8, 8)$value
    }, 0)
  }
  arms <- rbind(over_x(function(rate) -expm1(-rate) / rate), over_x(function(rate) exp(-rate)))
  fit <- unwarned_ate(cbind(restricted_mean(Surv(time, event), 1),
                            survival_at(Surv(time, event), 1)) ~ w,
                      censored_trial(clustered), ~ x1 + x2, learner,
                      clusters = if (clustered) ~ unit)
  truth <- arms[, 2] - arms[, 1]
  covers <- fit$effects$conf.low < truth & truth < fit$effects$conf.high
  c(restricted.mean = covers[1], survival = covers[2])
}

unwarned_ate <- function(...) suppressWarnings(suppressMessages(ate(...)))

# The effect is 1, and about 30% of outcomes are missing: the high ones among the treated, and the
# low ones among the controls. A linear model of the part named `wrong` does not hold.
incomplete_trial <- function(wrong = c("neither", "outcome", "chance"), n = 600) {
  d <- data.frame(w = sample(rep_len(0:1, n)), x1 = rnorm(n), x2 = rnorm(n), x3 = runif(n))
  curved <- 0.6 * (d$x1^2 - 1) + sign(d$x1) * (1 + d$x2)
  d$y <- d$w * (1 + 0.5 * d$x1) + d$x2 + rnorm(n) + if (wrong[1] == "outcome") curved else d$x1
  side <- (2 * d$w - 1) * d$x1
  lost <- if (wrong[1] == "chance") 0.06 + 0.62 * (side > 0.3) else plogis(0.8 * side - 0.95)
  d$y[runif(n) < lost] <- NA
  d
}

score_incomplete <- function(wrong, learner) {
  fit <- unwarned_ate(y ~ w, incomplete_trial(wrong), ~ x1 + x2 + x3, learner, missing = "model")
  covers <- function(table) table$conf.low < 1 && 1 < table$conf.high
  c(coverage = covers(fit$effects), bias.in.se = (fit$effects$estimate - 1) / fit$effects$std.error,
    complete.cases = covers(fit$unadjusted), missing = unname(fit$modelled) / nobs(fit))
}

# Lognormal spending with a tenth treated, multiplied by `lift`. Gives whether each test rejects.
score_skewed <- function(lift = 1, learner = "auto", n = 300) {
  d <- data.frame(w = sample(seq_len(n) <= n / 10), x1 = rnorm(n), x2 = rnorm(n))
  d$y <- exp(1.2 * d$x1 + 0.6 * rnorm(n)) * lift^d$w
  p.value <- function(...) tidy(suppressMessages(randomization_test(y ~ w, d, ...)))$p.value
  c(adjusted = p.value(~ x1 + x2, learner, draws = 499), unadjusted = p.value(draws = 499),
    t.test = unwarned_ate(y ~ w, d)$effects$p.value) <= 0.05
}
