# Trials on both sides of each of the engine's Switches.java. Each case has its `sides`, as
# values of its argument; its `truth` at that value; and a `fit` to a new trial.

# A row for each unit, in blocks that have so many controls and treated.
in_blocks <- function(blocks, controls, treated = controls) {
  data.frame(block = rep(seq_len(blocks), each = controls + treated),
             arm = rep(0:1, c(controls, treated)), x = rnorm(blocks * (controls + treated)))
}

switch_case <- function(sides, truth, fit) {
  list(sides = sides, truth = if (is.function(truth)) truth else function(at) truth, fit = fit)
}

# Heavy rows gain more. With weights of spread `s`, the weighted mean of the log weight is `s^2`.
weighted_fit <- function(d, spread) {
  d$weight <- rlnorm(nrow(d), 0, spread)
  d$y <- d$x + d$arm * log(d$weight) / spread / 2
  ate(y ~ arm, d, blocks = ~ block, weights = ~ weight)
}

# `lose` gives each row's chance of being lost. The effect is 1.
modelled_fit <- function(d, lose, level = 0) {
  d$y <- d$x + d$arm + level + rnorm(nrow(d))
  d$y[runif(nrow(d)) < lose] <- NA
  ate(y ~ arm, d, ~ x, "ols", blocks = if (max(d$block) > 1) ~ block, missing = "model",
      repeats = 1)
}

# The treated who do badly for their site leave, and so do more at the sites that do well.
dropout_fit <- function(d, covariates = 0) {
  level <- cos(2 * d$block)
  X <- matrix(rnorm(nrow(d) * covariates), nrow(d))
  own <- d$x + rowSums(X) / sqrt(max(1, covariates))
  d$first <- level + own
  d$y <- 2 * level + 0.6 * own + d$arm + rnorm(nrow(d))
  d$y[runif(nrow(d)) < plogis(d$arm * (0.5 * level - 0.6 * own) - 1.2)] <- NA
  ate(cbind(first, y) ~ arm, d, if (covariates > 0) X, "none", missing = "dropout",
      blocks = if (max(d$block) > 1) ~ block)
}

site_hazards <- rbind(c(0.3, 0.3), c(1.2, 0.6))

switch_cases <- list(
  small_block = switch_case(c(9, 10, 16), 0.45, function(at) weighted_fit(in_blocks(20, at), 0.9)),
  pooling = switch_case(c(0.1, 0.16), function(at) at / 2, function(at) {
    weighted_fit(in_blocks(100, 1), at)
  }),
  block_shares = switch_case(c(0.2, 0.5), function(at) 2.5 * at, function(at) {
    d <- transform(in_blocks(4, 50), weight = rlnorm(400, 0, 0.8))
    ate(x + at * block * arm ~ arm, d, blocks = ~ block, weights = ~ weight)
  }),
  jackknife = switch_case(c(22, 24), 1, function(at) {
    d <- rbind(in_blocks(12, 1), transform(in_blocks(1, at, 1), block = 13))
    ate(x + arm ~ arm, d, blocks = ~ block)
  }),
  small_strata = switch_case(c(3, 9, 10), 0.6, function(at) {
    d <- in_blocks(180 / at, at)
    time <- rexp(360, exp(cos(2 * d$block)) * 0.6^d$arm)
    ate(hazard_ratio(Surv(pmin(time, 2), time < 2), stratified = TRUE) ~ arm, d, blocks = ~ block)
  }),
  censoring_by_block = switch_case(1:2, diff(colMeans(exp(-site_hazards))), function(at) {
    d <- in_blocks(200 / at, at)
    time <- rexp(400, site_hazards[cbind(1 + d$block %% 2, 1 + d$arm)])
    exit <- rexp(400, c(0.3, 0.9)[1 + d$block %% 2])
    ate(survival_at(Surv(pmin(time, exit), time <= exit), 1) ~ arm, d, blocks = ~ block)
  }),
  rare_rows = switch_case(c(8, 12), 0.5, function(at) {
    d <- in_blocks(1, 400, 80)
    ate(win_probability(exp(x) * (runif(480) < at / 80)) ~ arm, d)
  }),
  denominator = switch_case(c(0.9, 1.2), 0.1, function(at) {
    d <- transform(in_blocks(1, 120), sessions = ceiling(rlnorm(240, 1, at)))
    d$orders <- rbinom(240, d$sessions, rbeta(240, 3 + d$arm, 7 - d$arm))
    ate(ratio_of(orders, sessions) ~ arm, d)
  }),
  first_stage = switch_case(c(0.12, 0.25), 1, function(at) {
    d <- transform(in_blocks(1, 150), keen = runif(300))
    d$took <- as.numeric(d$keen < 0.2 + at * d$arm)
    ate(x + took - 2 * keen ~ took | arm, d)
  }),
  seen_for_level = switch_case(1:2, 1, function(at) {
    d <- in_blocks(200 / at, at)
    modelled_fit(d, plogis(d$arm * d$x - 1.5), cos(2 * d$block))
  }),
  own_level = switch_case(c(10, 16), 1, function(at) {
    d <- in_blocks(at, 80 / at)
    modelled_fit(d, plogis(cos(2 * d$block) * (2 * d$arm - 1) - 1), cos(2 * d$block))
  }),
  missing_by_small_block = switch_case(c(2, 5), 1, function(at) {
    d <- in_blocks(200 / at, at)
    modelled_fit(d, plogis(0.5 * cos(2 * d$block) * (2 * d$arm - 1) - 1), cos(2 * d$block))
  }),
  rows_to_model = switch_case(c(4, 6), 1, function(at) {
    d <- in_blocks(1, 40)
    modelled_fit(d, at / 20 * pnorm(d$x))
  }),
  no_penalty = switch_case(c(13, 17), 1, function(at) {
    d <- in_blocks(1, 60)
    modelled_fit(d, at / 30 * pnorm(d$x * (2 * d$arm - 1)))
  }),
  dropout_covariates = switch_case(c(7, 11), 1, function(at) dropout_fit(in_blocks(1, 100), at)),
  dropout_blocks = switch_case(c(4, 10, 16), 1, function(at) dropout_fit(in_blocks(160 / at, at)))
)

switch_cells <- function() {
  by_row(names(switch_cases), function(name) data.frame(name, at = switch_cases[[name]]$sides))
}

score_switch <- function(cell) {
  case <- switch_cases[[cell$name]]
  score_case(function() {
    fit <- case$fit(cell$at)
    cbind(utils::tail(fit$effects, 1), warned = any(grepl(doubts, fit$notes)))
  }, c(overall = case$truth(cell$at)))
}
