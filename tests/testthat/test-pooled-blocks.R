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

test_that("weights in small blocks give one ratio for each share, with the blocks' own variance", {
  set.seed(1)
  d <- in_blocks(rep(c(3, 4, 8), 30), rep(c(1, 2, 4), 30))
  expected <- oracle_pools(d, ave(d$w, d$block))
  fit <- expect_silent(ate(y ~ w, d, blocks = ~ block, weights = ~ weight))
  triple <- ave(d$w, d$block) < 0.4
  cells <- split(expected$influence[!triple], paste(d$block, d$w)[!triple])
  variance <- sum(rowsum(expected$influence[triple], d$block[triple])^2) +
    sum(vapply(cells, function(z) length(z) * var(z), 0)) * (1 - 1 / 180)
  expect_equal(fit$effects$estimate, expected$estimate)
  expect_equal(fit$effects$std.error, sqrt(variance))
})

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

test_that("the blocks' weighted shares add their variance where effects differ, and only there", {
  set.seed(3)
  d <- in_blocks(rep(100, 4), 50)
  variances <- function(d) {
    blocks <- oracle_pools(d, d$block)
    effects <- vapply(split(d, d$block), function(own) oracle_pools(own, own$block)$estimate, 0)
    of_totals <- rowSums(50 * tapply(d$weight, d[c("block", "w")], var))
    c(sum(blocks$influence^2), sum(of_totals * (effects - blocks$estimate)^2) / sum(d$weight)^2)
  }
  variance <- function(d) c(vcov(ate(y ~ w, d, blocks = ~ block, weights = ~ weight)))
  expect_equal(variance(d), variances(d)[1])
  d$y <- d$y + 3 * d$block * d$w
  expect_equal(variance(d), sum(variances(d)))
})
