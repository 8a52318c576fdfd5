# Lee's and Manski's bounds, with the interval of Imbens and Manski (2004) on Student's t.

# A bound is max over c of (E1[S min(Y - c, 0)] - E0[S (Y - c)]) / E0[S], where arm 1 is trimmed
# from above. The best c is a quantile, and its error has no first-order effect.
lee_values <- function(d, arm, side) {
  w <- arm_weights(d, arm) * d$seen
  rates <- c(sum(w[d$arm == 0]), sum(w[d$arm == arm]))
  trimmed <- d$arm == c(0, arm)[which.max(rates)]
  whole <- d$arm == c(0, arm)[which.min(rates)]
  flip <- side * sign(rates[1] - rates[2])
  terms <- function(cut) {
    gap <- d$seen * (flip * d$y - cut) / min(rates)
    trimmed * pmin(gap, 0) + whole * gap
  }
  bound <- function(cut) sum(w * (trimmed - whole) * terms(cut))
  # Of two cuts that are equally good, the lower is the quantile of type 1.
  cuts <- sort(flip * d$y[trimmed & w > 0])
  cut <- cuts[which.max(round(vapply(cuts, bound, 0), 10))]
  flip * (terms(cut) + whole * bound(cut) * (d$seen / min(rates) - 1))
}

critical_of <- function(bounds) {
  df <- min(sapply(bounds, `[[`, "df"))
  apart <- diff(sapply(bounds, `[[`, "estimate")) / sqrt(max(sapply(bounds, `[[`, "variance")))
  root(function(z) pt(z + apart, df) - pt(-z, df) - 0.95, c(0, 10))
}

interval <- function(bounds) {
  ends <- sapply(bounds, `[[`, "estimate")
  se <- sqrt(sapply(bounds, `[[`, "variance"))
  c(ends, se, ends + c(-1, 1) * se * critical_of(bounds))
}

lee <- function(d, arm, adjusted) {
  interval(lapply(c(-1, 1), function(side) {
    learnt <- vapply(treated_arms(d), function(own) lee_values(d, own, side), d$y)
    difference(d, relative_column(d, learnt[, arm], learnt, adjusted), arm)
  }))
}

filled <- function(d, y, seen, range, side) {
  ifelse(seen == 1, y, range[1 + ((d$arm > 0) == (side > 0))])
}

manski <- function(d, arm, adjusted) {
  interval(lapply(c(-1, 1), function(side) {
    difference(d, column(d, filled(d, d$y, d$seen, c(0, 15), side), adjusted), arm)
  }))
}
names <- c("simple", "three arms", "blocks", "incomplete blocks", "pairs", "clusters", "weights",
           "weighted blocks", "pooled blocks")
expect_designs("lee", lee, names)
expect_designs("manski", manski, names)
d <- rows_of("simple")
agree(lee(d, 1, FALSE)[1:2], trimmed_bounds(ifelse(d$seen == 1, d$y, NA), d$arm))

# With rare values, each limit is the farther of Wald's and that with the variance at the limit.
values <- lapply(c(-1, 1), function(side) filled(d, d$spent, d$nearly, c(0, 40), side))
bounds <- lapply(values, function(y) difference(d, column(d, y)))
limits <- mapply(function(y, found, side) {
  arms <- lapply(split(y, d$arm), function(own) rare_arm(own, own, 1 + 0 * own, c(0, 40)))
  gap <- root(function(gap) {
    side * rare_statistic(arms[[1]], arms[[2]], found$variance, side * gap) + critical_of(bounds)
  }, c(0.01, 10))
  found$estimate + side * max(gap, critical_of(bounds) * sqrt(found$variance))
}, values, bounds, c(-1, 1))
expect("rare", interval(bounds)[1:4], limits)
