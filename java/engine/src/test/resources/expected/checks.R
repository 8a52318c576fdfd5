# Randomization tests by enumeration, the checks of a trial, and plans.

# Twelve rows, with every way to treat five of them. The statistic is Welch's t.
d <- head(trial, 12)
treated <- c(1, 4, 5, 8, 11)
of_all <- function(y) {
  statistic <- function(rows) t.test(y[rows], y[-rows])$statistic
  list(estimate = mean(y[treated]) - mean(y[-treated]), statistic = statistic(treated),
       all = abs(combn(12, 5, statistic)))
}
reached <- function(all, observed) mean(all >= abs(observed) * (1 - 1e-9))
alone <- function(test) c(test$estimate, test$statistic, reached(test$all, test$statistic))
tests <- lapply(list(d$y + 1.5 * seq_len(12) %in% treated, d$x1, d$x4), of_all)
# Westfall and Young's step-down maxima.
order <- order(-abs(sapply(tests, `[[`, "statistic")))
adjusted <- cummax(sapply(1:3, function(k) {
  reached(do.call(pmax, lapply(tests[order[k:3]], `[[`, "all")), tests[[order[k]]]$statistic)
}))[order(order)]
expect("enumerated", rbind(sapply(tests, alone), adjusted))
expect("residuals", alone(of_all(d$y - d$x1)))
ratio <- sum(d$orders) / sum(d$sessions)
expect("ratio metric", alone(of_all((d$orders - ratio * d$sessions) / mean(d$sessions))))
expect("ranks", alone(of_all(rank(d$y) / 12)))
expect("log-rank scores", alone(of_all(residuals(
  survival::coxph(survival::Surv(time, event) ~ 1, d, ties = "breslow")))))

# The same rows as six pairs, whose second rows are treated.
gaps <- diff(d$y)[c(TRUE, FALSE)]
signs <- as.matrix(expand.grid(rep(list(c(-1, 1)), 6)))
paired <- function(gaps) t.test(gaps)$statistic
expect("pairs", mean(gaps), paired(gaps),
       reached(abs(apply(signs, 1, function(own) paired(own * gaps))), paired(gaps)))

# As two blocks of five and seven, with two and three treated.
blocked <- function(first, second) {
  z <- seq_len(12) %in% c(first, second)
  estimatr::difference_in_means(d$y ~ z, blocks = seq_len(12) > 5)
}
all <- combn(5, 2, function(first) {
  combn(6:12, 3, function(second) blocked(first, second)$statistic)
})
found <- blocked(c(1, 4), c(6, 8, 11))
expect("blocks", found$coefficients, found$statistic, reached(abs(all), found$statistic))

# As seven clusters, of which three are treated. The variance is of the clusters' totals.
cluster <- c(1, 1, 2, 3, 3, 3, 4, 5, 5, 6, 7, 7)
clustered <- function(chosen) {
  arms <- sapply(split(data.frame(y = d$y, cluster), cluster %in% chosen), function(own) {
    totals <- c(rowsum(own$y - mean(own$y), own$cluster))
    c(mean(own$y), length(totals) * var(totals) / nrow(own)^2)
  })
  diff(arms[1, ]) / c(1, sqrt(sum(arms[2, ])))
}
found <- clustered(c(1, 3, 6))
expect("clusters", found, reached(abs(combn(7, 3, clustered)[2, ]), found[2]))

# As three arms of four, each re-randomized with the control alone, with Holm's correction.
arms <- sapply(1:2, function(arm) {
  y <- (d$y + 2 * (0:11 %% 3))[0:11 %% 3 %in% c(0, arm)]
  statistic <- function(rows) t.test(y[rows], y[-rows])$statistic
  own <- c(2, 4, 6, 8)
  c(mean(y[own]) - mean(y[-own]), statistic(own),
    reached(abs(combn(8, 4, statistic)), statistic(own)))
})
expect("three arms", rbind(arms, p.adjust(arms[3, ], "holm")))

# Arm sizes.
n <- c(table(trial$arm))
pearson <- function(n, p) unname(chisq.test(n, p = p, rescale.p = TRUE)$statistic)
expect("sizes/equal", pearson(n[1:2], c(1, 1)), binom.test(n[1:2])$p.value)
expect("sizes/planned", pearson(n[1:2], c(2, 1)), binom.test(n[1:2], p = 2 / 3)$p.value)
expect("sizes/three", pearson(n, 4:2), chisq.test(n, p = 4:2 / 9)$p.value)

# Hansen and Bowers's statistic: the treated's totals against their randomization covariance.
balance <- function(x, z, block) {
  x <- apply(as.matrix(x), 2, function(own) own - ave(own, block))
  p <- ave(z, block)
  size <- ave(z, block, FUN = length)
  covariance <- crossprod(x, p * (1 - p) * size / (size - 1) * x)
  statistic <- mahalanobis(colSums(z * x), 0 * x[1, ], covariance)
  list(test = c(statistic, pchisq(statistic, ncol(x), lower.tail = FALSE)),
       scores = colSums(z * x) / sqrt(diag(covariance)))
}
for (name in c("simple", "small blocks")) {
  d <- rows_of(name)
  found <- balance(d[c("x1", "x2", "x3", "x4")], d$arm, d$block)
  expect(c("balance", name), found$test)
  expect(c("imbalance", name), found$scores)
  expect(c("missing", name), balance(is.na(d$week3), d$arm, d$block)$test)
}
d <- rows_of("simple")
agree(balance(d[c("x1", "x2")], d$arm, d$block)$test[1],
      (nrow(d) - 1) * summary(lm(arm ~ x1 + x2, d))$r.squared)
expect("missing rows", rowsum(as.numeric(is.na(d$week3)), d$arm))
squares <- (d$views - ave(d$views, d$arm))^2
expect("dominant row", max(squares / ave(squares, d$arm, FUN = sum)))
expect("standardized differences", sapply(d[c("x1", "x2", "x3", "x4")], function(x) {
  diff(tapply(x, d$arm, mean)) / summary(lm(x ~ d$arm))$sigma
}))
d <- rows_of("weighted clusters")
totals <- rowsum(cbind(scale(d[c("x1", "x2", "x3", "x4")], scale = FALSE), 1), d$unit)
expect("balance/clusters", balance(totals, c(tapply(d$arm, d$unit, max)), 0 * totals[, 1])$test)

# Plans: the units, the effect, the power, the standard error and the limiting variance.
power <- function(z, level) pnorm(z - qnorm((1 + level) / 2)) + pnorm(-z - qnorm((1 + level) / 2))
plan <- function(n, effect, variance, level = 0.95) {
  c(n, effect, power(effect / sqrt(variance / n), level), sqrt(variance / n), variance)
}
variance <- (2 + 0.5) * (1 / 0.3 + 1 / 0.7)
expect("plan/power", plan(400, 0.4, variance, 0.9))
enough <- which(sapply(1:5000, function(n) plan(n, 0.4, variance, 0.9)[3]) >= 0.85)[1]
expect("plan/size", plan(enough, 0.4, variance, 0.9))
effect <- root(function(effect) plan(400, effect, variance, 0.9)[3] - 0.85, c(0, 5))
expect("plan/effect", plan(400, effect, variance, 0.9))

# Theorem 3, with each arm's companion Stieltjes transform found by iteration.
spectrum <- c(0.2, 0.5, 1, 2.3)
inverse <- function(ratio) {
  v <- 1
  for (step in 1:5000) v <- 1 / (ratio * 2 / 3 + ratio * mean(spectrum / (1 + spectrum * v)))
  1 / v
}
gamma <- 500 / 400
expect("plan/ridge", plan(400, 0.4, 2 * 2 + 3 / gamma * (0.3 * inverse(gamma / 0.7) +
                                                          0.7 * inverse(gamma / 0.3))))
