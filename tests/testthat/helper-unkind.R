# Designs on which intervals are apt to be too short, for the tests and for bench/coverage.R.

# `arms` has a row for each block, with its control and treated units. A cluster's size is drawn
# from `sizes`, once for a whole block if `matched`. `sd` scales each arm's noise, of which `shared`
# is the part common to a cluster. With `by_size`, a cluster's effect is in inverse proportion to
# its size, and a block's effect to the block's. The average effect over rows is always 1.
unkind <- function(arms, sizes = 1, matched = FALSE, sd = c(1, 1), shared = 0.3, by_size = FALSE) {
  list(arms = rbind(arms), sizes = sizes, matched = matched, sd = sd, shared = shared,
       by_size = by_size)
}

repeated <- function(arms, times) matrix(arms, times, 2, byrow = TRUE)

unkind_designs <- list(
  lopsided = unkind(c(190, 10), sd = c(1, 3)),
  lopsided_blocks = unkind(repeated(c(47, 3), 2)),
  opposite_shares = unkind(rbind(c(54, 6), c(6, 54)), sd = c(1, 3)),
  tenfold_blocks = unkind(rbind(c(4, 2), c(5, 5), c(20, 10), c(45, 15)), sd = c(1, 3),
                          by_size = TRUE),
  tenfold_small_blocks = unkind(cbind(rep(c(1, 3, 9, 19), 4), 1), sd = c(1, 2), by_size = TRUE),
  few_clusters = unkind(c(4, 4), 10:30, shared = 0.5),
  lopsided_clusters = unkind(c(24, 6), 10:30, sd = c(1, 1.5), shared = 0.5),
  tenfold_clusters = unkind(c(12, 12), 5:50, sd = c(1, 2), shared = 0.5, by_size = TRUE),
  lopsided_block_clusters = unkind(repeated(c(22, 2), 2), 5:15, shared = 0.5),
  tenfold_block_clusters = unkind(repeated(c(8, 5), 2), 5:50, sd = c(1, 2), shared = 0.5,
                                  by_size = TRUE),
  sized_pairs = unkind(repeated(c(1, 1), 30), c(4, 20), matched = TRUE, by_size = TRUE),
  tenfold_pairs = unkind(repeated(c(1, 1), 12), 5:50, sd = c(1, 2), shared = 0.5),
  few_pairs = unkind(repeated(c(1, 1), 6), 5:50, matched = TRUE, shared = 0.5, by_size = TRUE)
)

# In these the interval cannot be relied on, and ate() says so.
doubtful_designs <- list(
  two_treated = unkind(c(48, 2)),
  three_in_two_blocks = unkind(repeated(c(5, 3), 2), sd = c(1, 3)),
  unmatched_pairs = unkind(repeated(c(1, 1), 12), 5:50, sd = c(1, 2), shared = 0.5, by_size = TRUE),
  unmatched_blocks = unkind(repeated(c(5, 3), 3), 5:50, sd = c(1, 2), shared = 0.5, by_size = TRUE)
)

simulate_unkind <- function(design) {
  counts <- design$arms
  block <- rep(rep(seq_len(nrow(counts)), 2), counts)
  draws <- design$sizes[sample.int(length(design$sizes), length(block), TRUE)]
  size <- if (design$matched) draws[block] else draws
  cluster <- rep(seq_along(block), size)
  noise <- function() {
    rnorm(length(cluster)) + rnorm(length(block), sd = design$shared)[cluster]
  }
  d <- data.frame(block = block[cluster], cluster, w = rep(0:1, colSums(counts))[cluster],
                  x1 = noise(), x2 = noise())
  relative <- if (max(design$sizes) > 1) {
    size[cluster] / mean(design$sizes)
  } else {
    (rowSums(counts) / mean(rowSums(counts)))[d$block]
  }
  d$y <- d$block %% 3 + 0.7 * d$x1 + d$w / relative^design$by_size + design$sd[d$w + 1] * noise()
  d
}

# One experiment's error, whether its interval covers, and whether a note casts doubt on it.
score_unkind <- function(design, learner) {
  fit <- suppressWarnings(suppressMessages(ate(
    y ~ w, simulate_unkind(design), ~ x1 + x2, learner,
    blocks = if (nrow(design$arms) > 1) ~ block, clusters = if (max(design$sizes) > 1) ~ cluster
  )))
  cbind(error = fit$effects$estimate - 1, covers = prod(confint(fit) - 1) <= 0,
        told = any(grepl("the interval (may be too short|does not allow)", fit$notes)))
}
