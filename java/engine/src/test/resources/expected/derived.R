# Curves and medians from survfit, and an index whose variance is from its numerical derivatives.

d <- rows_of("three arms")
curves <- survival::survfit(survival::Surv(time, cause > 0) ~ arm, d)
at <- summary(curves, times = c(1, 3, 6))
by_horizon <- function(values) t(matrix(values, 3))
expect("curve", by_horizon(at$surv))
expect("at risk", by_horizon(at$n.risk))
for (name in c("three arms", "weights")) {
  curves <- survival::survfit(survival::Surv(time, cause > 0) ~ arm, rows_of(name), weights = w)
  expect(c("quantiles", name), quantile(curves, c(0.25, 0.5), conf.int = FALSE))
}

# The effects on an index of y and -x4 among some rows, as a function of every row's weight.
index_effects <- function(d, w, among = TRUE) {
  z <- function(values) {
    moments <- cov.wt(cbind(values), w * (d$arm == 0))
    (values - moments$center) / sqrt(c(moments$cov))
  }
  index <- (z(d$y) - z(d$x4)) / 2
  means <- vapply(0:max(d$arm), function(arm) weighted.mean(index, w * (d$arm == arm & among)), 0)
  means[-1] - means[1]
}

# The infinitesimal jackknife, with each arm's variance over one less than its rows.
index_errors <- function(d, among = TRUE) {
  slopes <- t(vapply(seq_len(nrow(d)), function(row) {
    moved <- function(by) index_effects(d, replace(d$w, row, d$w[row] * (1 + by)), among)
    (moved(1e-5) - moved(-1e-5)) / 2e-5
  }, numeric(max(d$arm))))
  rows <- ave(rep_len(among, nrow(d)), d$arm, FUN = sum)
  sqrt(colSums(slopes^2 * rows / (rows - 1)))
}
d$y <- d$y + 4 * d$arm
expect("index", index_effects(d, d$w))
expect("index errors", index_errors(d))
expect("index/subgroup", index_effects(d, d$w, d$group == 1))
expect("index errors/subgroup", index_errors(d, d$group == 1))
expect("index/weights", index_effects(d, d$weight))
