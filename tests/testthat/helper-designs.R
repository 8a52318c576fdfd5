# Simulated experiments of every design, for the tests and for bench/coverage.R. Effects vary with
# the covariates, between blocks and with the size of a cluster.

# `arms` has a row for each block with its units in each arm; `pairs` more blocks are drawn from a
# population of pairs; `sizes` are those that a cluster may have.
designs <- list(
  simple = list(arms = rbind(c(140, 60))),
  three_arms = list(arms = rbind(c(120, 70, 50))),
  blocked = list(arms = rbind(c(30, 10), c(25, 25), c(18, 42), c(30, 20))),
  paired = list(pairs = 15),
  pairs_and_blocks = list(arms = rbind(c(20, 10), c(12, 18)), pairs = 15),
  clustered = list(arms = rbind(c(12, 8)), sizes = 4:20),
  block_clustered = list(arms = rbind(c(6, 4), c(4, 6)), sizes = 4:20),
  pair_clustered = list(pairs = 15, sizes = 4:12)
)

# The rows of one experiment, with each arm's expected outcomes in `amount` and `chance`.
simulate_design <- function(design) {
  pairs <- if (is.null(design$pairs)) 0 else design$pairs
  counts <- rbind(design$arms, if (pairs) matrix(1, pairs, 2))
  arms <- seq_len(ncol(counts)) - 1
  level <- c(0.4 * scale(seq_len(NROW(design$arms)), scale = FALSE), rnorm(pairs, sd = 0.5))
  block <- rep(rep(seq_len(nrow(counts)), ncol(counts)), counts)
  size <- if (is.null(design$sizes)) 1 else sample(design$sizes, length(block), TRUE)
  cluster <- rep(seq_along(block), rep_len(size, length(block)))
  shared <- function(sd) rnorm(length(block), sd = sd)[cluster]
  n <- length(cluster)
  d <- data.frame(block = block[cluster], cluster, arm = rep(arms, colSums(counts))[cluster],
                  x1 = rnorm(n) + shared(0.5), x2 = rnorm(n), x3 = runif(n), x4 = rnorm(n))
  d$x2 <- d$x2 + level[d$block]
  base <- level[d$block] + d$x1 + 0.7 * sin(2 * d$x2) + shared(0.3)
  effect <- 0.5 + 0.4 * d$x2 + 0.3 * level[d$block] + 0.02 * (tabulate(cluster)[cluster] - 1)
  signal <- base + outer(effect, sqrt(arms))
  d$amount <- 6 + signal
  d$chance <- plogis(signal - 0.3)
  own <- cbind(seq_len(n), d$arm + 1)
  d$y <- d$amount[own] + (rexp(n) - 1) * (0.8 + 0.2 * d$arm)
  d$event <- rbinom(n, 1, d$chance[own])
  d
}

analyse_design <- function(design, d, contrast = "difference", covariates = ~ x1 + x2 + x3 + x4,
                           ...) {
  suppressMessages(ate(if (contrast == "odds_ratio") event ~ arm else y ~ arm, d, covariates,
                       blocks = if (max(d$block) > 1) ~ block,
                       clusters = if (!is.null(design$sizes)) ~ cluster, contrast = contrast, ...))
}

# The population's contrasts, over all the rows of many experiments.
true_contrasts <- function(design, experiments) {
  totals <- Reduce(`+`, replicate(experiments, simplify = FALSE, {
    d <- simulate_design(design)
    rbind(colSums(d$amount), colSums(d$chance), nrow(d))
  }))
  amount <- totals[1, ] / totals[3, ]
  odds <- totals[2, ] / (totals[3, ] - totals[2, ])
  list(difference = amount[-1] - amount[1], ratio = amount[-1] / amount[1],
       lift = amount[-1] / amount[1] - 1, odds_ratio = odds[-1] / odds[1])
}

# Satterthwaite's degrees of freedom over the cells of blocks and arms, if rows vary alike.
cell_freedom <- function(d) {
  n <- table(d$block, d$arm)
  variances <- rowSums(n)^2 / n
  sum(variances)^2 / sum(variances^2 / (n - 1))
}

# One experiment's error on the scale of its test, and whether its interval covers, for each arm.
score_design <- function(design, contrast, truth, ...) {
  effects <- analyse_design(design, simulate_design(design), contrast, ...)$effects
  link <- switch(contrast, difference = identity, lift = log1p, log)
  cbind(error = link(effects$estimate) - link(truth),
        covers = effects$conf.low <= truth & truth <= effects$conf.high)
}
