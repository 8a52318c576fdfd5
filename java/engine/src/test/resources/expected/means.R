# Means in every design. estimatr and t.test give those that they can, and check the plain oracle.
expect_designs("difference", function(d, arm, adjusted) {
  wald(difference(d, column(d, d$y, adjusted), arm))
})
expect_designs("ratio", function(d, arm, adjusted) {
  wald(on_scale(d, column(d, d$y, adjusted), arm, scales$ratio), scales$ratio)
})

peer <- function(name, fit, fields = 1:7) {
  d <- rows_of(name)
  found <- fit(d)
  found <- if (inherits(found, "htest")) of_t_test(found) else
    of_estimatr(found, min(2, length(found$coefficients)))
  agree(wald(difference(d, column(d, d$y)))[fields], found[fields])
  expect(c("peer", name), found[fields])
}
in_means <- estimatr::difference_in_means
peer("simple", function(d) t.test(d$y[d$arm == 1], d$y[d$arm == 0]))
peer("pairs", function(d) in_means(y ~ arm, d, blocks = block))
peer("clusters", function(d) estimatr::lm_robust(y ~ factor(arm), d, clusters = unit))
peer("weighted clusters", function(d) estimatr::lm_robust(y ~ arm, d, weights = w, clusters = unit))
# In these designs the degrees of freedom depart from estimatr's.
peer("weights", function(d) estimatr::lm_robust(y ~ factor(arm), d, weights = w), 1:3)
peer("weighted blocks", function(d) in_means(y ~ arm, d, blocks = block, weights = w), 1:3)

d <- rows_of("three arms")
y <- column(d, d$y, TRUE)
expect("lift at 80%", lapply(1:2, function(arm) {
  wald(on_scale(in_folds(d), y, arm, scales$lift), scales$lift, 0.8)
}))
expect("odds ratio of a share", lapply(1:2, function(arm) {
  wald(on_scale(d, column(d, d$orders / d$sessions), arm, scales$odds), scales$odds)
}))

# The arms' means and their covariance, from the plain oracle of the R tests.
for (name in c("three arms", "blocks", "clusters")) {
  d <- in_folds(rows_of(name))
  mu <- learn(d, d$y)
  found <- oracle_arm_means(d$y, factor(d$arm), mu, d$stratum, d$unit)
  expect(c("arm means", name), found$means)
  expect(c("arm errors", name), sqrt(diag(found$vcov)))
  expect(c("arm covariance", name), found$vcov)
  expect(c("effect covariance", name), cbind(-1, diag(2)) %*% found$vcov %*% rbind(-1, diag(2)))
  expect(c("unadjusted means", name),
         oracle_arm_means(d$y, factor(d$arm), 0 * mu, d$block, d$unit)$means)
}

# What the covariates bought, and the test of how far they moved the estimate.
for (name in c("three arms", "weighted blocks")) {
  d <- rows_of(name)
  y <- column(d, d$y, TRUE)
  for (arm in treated_arms(d)) {
    ratio <- difference(in_folds(d), y, arm)$variance / difference(d, column(d, d$y), arm)$variance
    expect(c("gain", name, arm), ratio, sum(d$arm %in% c(0, arm)) * (1 / ratio - 1))
    shift <- difference(in_folds(d), cbind(0, y[, -1]), arm, shares = FALSE)
    sums <- with(shift$cells, rowsum(share^2 * cbind(variance, working), arm))[c(1, arm + 1), ]
    # The two arms' pooled variance is a floor.
    pooled <- weighted.mean(sums[, 1] / sums[, 2], table(d$arm)[c(1, arm + 1)]) * sum(sums[, 2])
    shift$variance <- shift$variance + max(0, pooled - sum(sums[, 1]))
    expect(c("shift", name, arm), wald(shift)[1:5])
  }
}
d <- in_folds(rows_of("three arms"))
residual <- d$y - learn(d, d$y)[cbind(seq_len(nrow(d)), d$arm + 1)]
expect("explained", 1 - tapply(residual, d$arm, var) / tapply(d$y, d$arm, var))

# Effects that differ much between weighted blocks add the variance of the blocks' shares.
for (name in c("weighted blocks", "blocks of clusters")) {
  d <- rows_of(name)
  found <- difference(d, column(d, d$by_site))
  stopifnot(found$shares)
  expect(c("shares", name), wald(found))
}

# Outcomes that are dropped from small blocks of several sizes pool them, by their assigned shares.
all <- rows_of("small blocks")
all$stratum <- ave(all$arm == 0, all$block, FUN = mean)
all$single <- all$single | ave(all$seen, all$block, FUN = min) == 0
all$upweight <- 1 / ave(all$seen, all$stratum)
d <- transform(all, pooled = TRUE)[all$seen == 1, ]
expect("dropped/small blocks", wald(difference(d, column(d, d$y))))
for (name in c("simple", "pairs")) {
  d <- rows_of(name, trial$seen == 1)
  expect(c("dropped", name), wald(difference(d, column(d, d$y))))
}

# Rows that count several units, and so many that moments must stand in for them.
d <- rows_of("simple")
for (times in c(1, 1000)) {
  y <- split(rep(d$y, times * d$copies), rep(d$arm, times * d$copies))
  expect(c("frequencies", times), of_t_test(t.test(y[[2]], y[[1]])))
}
