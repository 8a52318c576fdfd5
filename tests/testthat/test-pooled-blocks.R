# Weights, clusters and dropped outcomes in blocks, against formulas worked in plain R.

in_blocks <- function(sizes, treated) {
  d <- data.frame(block = rep(seq_along(sizes), sizes),
                  w = unlist(Map(function(n, k) as.numeric(sample(n) <= k), sizes, treated)))
  d$weight <- runif(nrow(d), 0.5, 3)
  transform(d, y = cos(block) + w * weight + rnorm(nrow(d)))
}

# One weighted mean for each arm of each pool. Pools count by their assigned units, at the mean
# weight of those seen. Gives the estimate, and each row's influence with its leverage allowed for.
oracle_pools <- function(d, pool) {
  seen <- !is.na(d$y)
  weight <- d$weight * seen
  y <- replace(d$y, !seen, 0)
  size <- ave(weight, pool, FUN = sum) / ave(seen + 0, pool)
  share <- size / sum(size[!duplicated(pool)])
  within <- weight / ave(weight, pool, d$w, FUN = sum)
  signed <- (2 * d$w - 1) * share * within
  residual <- y - ave(within * y, pool, d$w, FUN = sum)
  list(estimate = sum(signed * y), influence = signed * residual / sqrt(1 - within))
}

test_that("dropped outcomes leave no small block out, where that would favour the larger ones", {
  set.seed(2)
  d <- transform(in_blocks(rep(c(2, 6), c(90, 30)), rep(c(1, 2), c(90, 30))), weight = 1)
  d$other <- rnorm(360)
  share <- ave(d$w, d$block)
  d$y[runif(360) < 0.35] <- NA
  expect_warning(fit <- suppressMessages(ate(y ~ w, d, blocks = ~ block)), NA)
  expect_equal(fit$effects$estimate, oracle_pools(d, share)$estimate)
  expect_equal(nobs(fit), sum(!is.na(d$y)))
  both <- suppressMessages(ate(cbind(y, other) ~ w, d, blocks = ~ block))
  expect_equal(both$effects[1, 2:8], fit$effects[2:8])
  # Pairs alone are all lost alike, so the complete ones serve.
  pairs <- d[d$block <= 90, ]
  complete <- pairs[!is.na(ave(pairs$y, pairs$block)), ]
  expect_equal(unwarned(ate(y ~ w, pairs, blocks = ~ block))$effects,
               ate(y ~ w, complete, blocks = ~ block)$effects)
})
