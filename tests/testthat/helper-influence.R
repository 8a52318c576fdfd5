# Plain oracles for estimands other than a mean. `arm` is 1 if treated, and else 0. Values stand
# in for outcomes: the treated's mean less the controls' is the estimate.

# The estimate and its standard error in a simple trial.
contrast_of <- function(values, arm) {
  c(diff(tapply(values, arm, mean)), sqrt(sum(tapply(values, arm, var) / table(arm))),
    use.names = FALSE)
}

# From coxph's own influence values, for the log hazard ratio.
hazard_values <- function(time, event, arm) {
  fit <- survival::coxph(survival::Surv(time, event) ~ arm)
  sizes <- ifelse(arm == 1, sum(arm), -sum(1 - arm))
  unname(arm * coef(fit) + sizes * residuals(fit, "dfbeta"))
}

# Each row's placement in the other arm.
win_values <- function(y, arm) {
  place <- (rank(y) - ave(y, arm, FUN = rank)) / ifelse(arm == 1, sum(!arm), sum(arm))
  place - (1 - arm) * mean(place[arm == 0])
}

# One arm's rows below its quantile; ties go to the side that leaves the share nearer p.
below_quantile <- function(y, p) {
  q <- quantile(y, p, type = 1)
  as.numeric(if (mean(y <= q) - p <= p - mean(y < q)) y <= q else y < q)
}

# One arm's quantile and Woodruff's limits. `se` is its share's, and `shift` the share's adjustment.
woodruff <- function(y, p, se, shift, critical) {
  level <- p - shift + c(0, -critical, critical) * se
  inside <- quantile(y, pmin(pmax(level, 0), 1), type = 1, names = FALSE)
  ifelse(level <= 0, -Inf, ifelse(level > 1, Inf, inside))
}

# A difference and its limits, where `control` and `treated` give such a result at any critical
# value, and their shares correlate by `rho`. A value is reached a `lag` after its edge.
quantile_difference <- function(control, treated, critical, rho, lags) {
  angles <- seq(0, 2 * pi, length.out = 20000)
  moved <- function(arm, z, side, lag) {
    at <- function(z) arm(abs(z))[1 + seq_along(z) + length(z) * (side * z > 0)] - arm(0)[1]
    side * at(ifelse(z > 0, pmax(z - lag, 1e-9), z))
  }
  reach <- function(side) {
    a <- moved(treated, critical, side, 0)
    b <- moved(control, critical, -side, 0)
    max(sqrt(a^2 + b^2 - 2 * rho * a * b),
        moved(treated, critical * cos(angles), side, lags[2]) +
          moved(control, critical * cos(angles + acos(-rho)), -side, lags[1]))
  }
  treated(0)[1] - control(0)[1] + c(0, -reach(-1), reach(1))
}

# One arm's values for the last of `visits`, by sequential AIPW with unpenalized models.
dropout_values <- function(visits, x) {
  predict_from <- function(past, y, rows, family = gaussian()) {
    slopes <- coef(glm.fit(past[rows, , drop = FALSE], y[rows], family = family))
    family$linkinv(drop(past %*% slopes))
  }
  seen <- !is.na(visits)
  last <- apply(seen, 1, function(own) max(0, which(own)))
  past <- list(cbind(1, x))
  for (k in seq_len(ncol(visits))) {
    value <- ifelse(seen[, k], visits[, k], predict_from(past[[k]], visits[, k], seen[, k]))
    past[[k + 1]] <- cbind(past[[k]], value)
  }
  for (k in rev(seq_len(ncol(visits)))) {
    stayed <- last >= k
    chance <- if (all(last != k - 1)) 1 else
      predict_from(past[[k]], stayed, last >= k - 1, binomial())
    guess <- predict_from(past[[k]], value, stayed)
    value <- guess + stayed * (value - guess) / chance
  }
  value
}

# Lee's bounds, by trimming the sorted outcomes of the arm that is seen more often.
trimmed_bounds <- function(y, arm) {
  seen <- lapply(split(y, arm), sort)
  rates <- lengths(seen) / c(table(arm))
  kept_mean <- function(values, rate) {
    kept <- length(values) * min(rates) / rate
    weighted.mean(values, pmin(1, pmax(0, kept - seq_along(values) + 1)))
  }
  lowest <- mapply(kept_mean, seen, rates)
  highest <- mapply(kept_mean, lapply(seen, rev), rates)
  c(lowest[[2]] - highest[[1]], highest[[2]] - lowest[[1]])
}

# Imbens and Manski's interval for an effect between two `bounds`, each with its `se`.
imbens_manski <- function(bounds, se, level = 0.95) {
  short <- function(z) pnorm(z + diff(bounds) / max(se)) - pnorm(-z) - level
  bounds + c(-1, 1) * se * uniroot(short, c(0, 10), tol = 1e-12)$root
}

# The statistic of Miettinen and Nurminen for a difference in rates of `null`, the treated first.
score_statistic <- function(events, n, null) {
  loss <- function(p) -sum(dbinom(events, n, p + c(null, 0), log = TRUE))
  p <- optimize(loss, c(max(0, -null), min(1, 1 - null)), tol = 1e-13)$minimum + c(null, 0)
  (-diff(events / n) - null) / sqrt(sum(p * (1 - p) / n) * sum(n) / (sum(n) - 1))
}
