# Regressions on all the rows: ANCOVA, and the plug-in estimator with the population's variance.

for (name in c("three arms", "weights", "clusters", "weighted clusters")) {
  d <- rows_of(name)
  fit <- estimatr::lm_robust(y ~ factor(arm) + x1 + x2, d, weights = w,
                             clusters = if (d$clustered[1]) unit)
  expect(c("ancova", name), lapply(1 + seq_len(max(d$arm)), function(k) of_estimatr(fit, k)[1:2]))
}

# With a cluster for each row, estimatr gives Bell and McCaffrey's degrees of freedom.
for (name in c("simple", "clusters")) {
  d <- rows_of(name)
  fit <- estimatr::lm_robust(y ~ factor(arm) + x1 + x2, d, clusters = unit)
  expect(c("ancova limits", name), lapply(1 + seq_len(max(d$arm)), of_estimatr, fit = fit))
}

# The slopes are those beside the blocks and the arms. The variance is the design's own, times HC2
# with the slopes over HC2 without them.
d <- rows_of("blocks")
cells <- interaction(d$block, d$arm)
for (second in c("x2", "nearly")) {
  X <- cbind(d$x1, d[[second]])
  groups <- model.matrix(~ factor(block) + factor(arm), d)
  fit <- lm(d$y ~ 0 + X + groups)
  plain <- sapply(1:2, function(arm) {
    ave(d$y, d$block, FUN = length) / nrow(d) * ((d$arm == arm) - (d$arm == 0)) /
      ave(d$y, cells, FUN = length)
  })
  on_y <- plain - t(crossprod(plain, X) %*% qr.solve(cbind(X, groups), diag(nrow(d)))[1:2, ])
  hc2 <- function(weights, leverages) sum((weights * residuals(fit))^2 / (1 - leverages))
  factor <- hc2(on_y, hatvalues(fit)) / hc2(plain, hat(groups, intercept = FALSE))
  adjusted <- d$y - drop(X %*% coef(fit)[1:2])
  variances <- colSums(plain^2 * ave(adjusted, cells, FUN = var))
  expect(c("ancova in blocks", second),
         rbind(colSums(on_y * d$y), sqrt(max(1, factor) * variances)))
}

# Each arm's variance of the scores, on its degrees of freedom over one more than its slopes.
d <- rows_of("simple")
mu <- sapply(0:1, function(own) predict(lm(y ~ x1 + x2, d[d$arm == own, ]), d))
score <- d$y - mean(d$arm) * mu[, 1] - mean(1 - d$arm) * mu[, 2]
parts <- tapply(score, d$arm, var) / table(d$arm)
expect("population", wald(list(estimate = mean(mu[, 2] - mu[, 1]), variance = sum(parts),
                               df = sum(parts)^2 / sum(parts^2 * 3 / (table(d$arm) - 1)))))
