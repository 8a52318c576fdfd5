# Trials that combine features. Each case draws one trial, and returns TRUE if the 95% interval
# covers the truth, or the 5% test keeps a true null. They are a part of coverage.R.

quietly <- function(call) suppressMessages(suppressWarnings(call))

covers <- function(limits, truth) isTRUE(limits[1] <= truth && truth <= limits[2])

# A test that gives no p-value rejects nothing.
keeps <- function(p) !any(p < 0.05, na.rm = TRUE)

# A row for each unit. Block b has sizes[b] units, of which treated[b] are treated.
deal_blocks <- function(sizes, treated) {
  deal <- function(size, count) as.numeric(sample(size) <= count)
  data.frame(block = rep(seq_along(sizes), sizes),
             arm = unlist(Map(deal, sizes, treated)))
}

combinations <- list(
  # Weights in blocks of 3 to 6; the effect is 0.7 w, so the truth is 0.7 E(w^2) / E(w).
  weights_small_blocks = function() {
    trial <- deal_blocks(rep(3:6, 40), rep(c(1, 1, 2, 2), 40))
    trial$weight <- runif(720, 0.5, 3)
    trial$y <- rnorm(160, sd = 0.5)[trial$block] + 0.7 * trial$weight * trial$arm + rnorm(720)
    fit <- quietly(ate(y ~ arm, trial, blocks = ~ block, weights = ~ weight))
    covers(confint(fit), 0.7 * (1.75 + 2.5^2 / 12 / 1.75))
  },

  # Clusters of 2 to 20 rows in triples; the effect is size / 20, and E(s^2) / E(s) is 151 / 11.
  clusters_small_blocks = function() {
    units <- deal_blocks(rep(3, 60), 1)
    units$cluster <- 1:180
    units$size <- sample(2:20, 180, TRUE)
    units$level <- rnorm(180, sd = 0.3) + units$arm * units$size / 20
    trial <- units[rep(1:180, units$size), ]
    trial$y <- trial$level + rnorm(nrow(trial))
    fit <- quietly(ate(y ~ arm, trial, blocks = ~ block, clusters = ~ cluster))
    covers(confint(fit), 151 / 11 / 20)
  },

  # Weights that are inverse chances of assignment must not be corrected for the shares twice.
  assignment_weights_small_blocks = function() {
    trial <- deal_blocks(rep(4, 150), rep(1:3, 50))
    share <- ave(trial$arm, trial$block)
    trial$weight <- 1 / ifelse(trial$arm == 1, share, 1 - share)
    trial$y <- 2 * share + trial$arm + rnorm(600)
    fit <- quietly(ate(y ~ arm, trial, blocks = ~ block, weights = ~ weight))
    covers(confint(fit), 1)
  },

  # A rate of 3% in 400 units and in 50, so the small arm often has no event.
  rare_lopsided = function() {
    trial <- data.frame(arm = rep(0:1, c(400, 50)), y = rbinom(450, 1, 0.03))
    covers(confint(quietly(ate(y ~ arm, trial))), 0)
  },

  # Adjusted for the risk, whose mean is 1 / 20; the rate is 3%, and treatment cuts a fifth.
  rare_adjusted = function() {
    trial <- data.frame(arm = rep(0:1, c(600, 70)), risk = runif(670)^19)
    trial$y <- rbinom(670, 1, 0.6 * trial$risk * (1 - 0.2 * trial$arm))
    fit <- quietly(ate(y ~ arm, trial, ~ risk, learner = "ols"))
    covers(confint(fit), -0.2 * 0.03)
  },

  # The joint test of three arms with the same rate of 4%, two of them small.
  rare_anova = function() {
    trial <- data.frame(arm = rep(c("a", "b", "c"), c(400, 60, 60)), y = rbinom(520, 1, 0.04))
    keeps(quietly(anova(ate(y ~ arm, trial)))$p.value)
  },

  # Simultaneous intervals for three small arms against a large control, all at 3%.
  rare_max_t = function() {
    trial <- data.frame(arm = rep(c("a", "b", "c", "d"), c(600, 100, 100, 100)),
                        y = rbinom(900, 1, 0.03))
    effects <- quietly(tidy(ate(y ~ arm, trial), adjust = "max_t"))
    covers(c(max(effects$conf.low), min(effects$conf.high)), 0)
  },

  # Eight looks at a rate of 1%, with a tenth of the units treated; all must cover.
  rare_sequential = function() {
    trial <- data.frame(arm = rbinom(4000, 1, 0.1), y = rbinom(4000, 1, 0.01))
    holds <- function(rows) {
      fit <- quietly(ate(y ~ arm, trial[seq_len(rows), ]))
      covers(confint(fit, sequential = 4000), 0)
    }
    all(vapply(seq(500, 4000, 500), holds, NA))
  },

  # The subgroup is no covariate; x acts on the outcome and on being seen in one subgroup only.
  missing_subgroup_unnamed = function() {
    trial <- data.frame(arm = rep(0:1, 400), x = rnorm(800),
                        group = rep(c("young", "old"), c(500, 300)))
    old <- trial$group == "old"
    trial$y <- trial$arm + old * trial$x + rnorm(800)
    seen <- plogis(1 - trial$arm * (0.5 + old * trial$x))
    trial$y[runif(800) > seen] <- NA
    fit <- quietly(ate(y ~ arm, trial, ~ x, learner = "ols", subgroups = ~ group,
                       missing = "model"))
    covers(confint(fit)["group = old:arm1", ], 1)
  },

  # Outcomes lost wholly at random; half the rows are in pairs, and only those gain 2.
  missing_dropped_small_blocks = function() {
    trial <- deal_blocks(rep(c(2, 6), c(180, 60)), rep(c(1, 3), c(180, 60)))
    trial$y <- 2 * trial$arm * (trial$block <= 180) + rnorm(720)
    trial$y[runif(720) < 0.35] <- NA
    covers(confint(quietly(ate(y ~ arm, trial, blocks = ~ block))), 1)
  },

  # Blocks of eight, a right model of being seen and a wrong one of the outcome; E(x^2) is 1.
  missing_modelled_small_blocks = function() {
    trial <- deal_blocks(rep(8, 200), 4)
    trial$x <- rnorm(1600)
    trial$y <- trial$arm * trial$x^2 + rnorm(1600)
    trial$y[runif(1600) > plogis(1 + trial$arm * trial$x)] <- NA
    fit <- quietly(ate(y ~ arm, trial, ~ x, learner = "ols", blocks = ~ block,
                       missing = "model"))
    covers(confint(fit), 1)
  },

  # Lognormal sessions; each user's own rate is independent of them, with means 0.3 and 0.4.
  ratio_lognormal_sessions = function() {
    trial <- data.frame(arm = rep(0:1, 100), sessions = ceiling(rlnorm(200, 1, 2)))
    rate <- rbeta(200, 3 + trial$arm, 7 - trial$arm)
    trial$orders <- rbinom(200, trial$sessions, rate)
    covers(confint(quietly(ate(ratio_of(orders, sessions) ~ arm, trial))), 0.1)
  },

  # Four equal blocks with effects of 0, 2, 4 and 6, and weights drawn alike in all.
  weights_block_shares = function() {
    trial <- deal_blocks(rep(100, 4), 50)
    trial$weight <- rlnorm(400, 0, 0.8)
    trial$y <- trial$block + 2 * (trial$block - 1) * trial$arm + rnorm(400)
    fit <- quietly(ate(y ~ arm, trial, blocks = ~ block, weights = ~ weight))
    covers(confint(fit), 3)
  },

  # Twenty clusters of 5 to 25 rows, three covariates, the default learner and an effect of 0.5.
  few_clusters_default = function() {
    cluster <- rep(1:20, sample(5:25, 20, TRUE))
    rows <- length(cluster)
    trial <- data.frame(cluster, arm = cluster %% 2, x = rnorm(20)[cluster] + rnorm(rows),
                        u = rnorm(20)[cluster], v = rnorm(rows))
    trial$y <- 0.5 * (trial$arm + trial$x + trial$u + rnorm(20)[cluster]) + rnorm(rows)
    fit <- quietly(ate(y ~ arm, trial, ~ x + u + v, clusters = ~ cluster))
    covers(confint(fit), 0.5)
  },

  # The frail die sooner, and on treatment also leave sooner; the truth averages exp(-hazard).
  censoring_by_covariate = function() {
    hazard <- function(x, arm) 0.7 * exp(1.5 * x - 0.4 * arm)
    trial <- data.frame(arm = rep(0:1, 400), x = runif(800, -1, 1))
    death <- rexp(800, hazard(trial$x, trial$arm))
    exit <- rexp(800, 0.6 * exp(1.5 * trial$x * trial$arm))
    trial$time <- pmin(death, exit)
    trial$event <- death <= exit
    fit <- quietly(ate(survival_at(Surv(time, event), 1) ~ arm, trial, ~ x, learner = "ols",
                       missing = "model"))
    gain <- function(x) (exp(-hazard(x, 1)) - exp(-hazard(x, 0))) / 2
    covers(confint(fit), integrate(gain, -1, 1)$value)
  },

  # Two equal sites; the one where treatment cuts a high hazard loses more to follow-up.
  censoring_by_block = function() {
    trial <- deal_blocks(c(500, 500), 250)
    hazard <- rbind(c(0.2, 0.2), c(2, 0.4))
    death <- rexp(1000, hazard[cbind(trial$block, trial$arm + 1)])
    exit <- rexp(1000, c(0.1, 1.2)[trial$block])
    trial$time <- pmin(death, exit)
    trial$event <- death <= exit
    fit <- quietly(ate(restricted_mean(Surv(time, event), 1.5) ~ arm, trial, blocks = ~ block))
    area <- colMeans((1 - exp(-1.5 * hazard)) / hazard)
    covers(confint(fit), area[2] - area[1])
  },

  # A skewed outcome; the small arm b does nothing, while arm c has a large effect.
  randomization_third_arm = function() {
    trial <- data.frame(arm = rep(c("a", "b", "c"), c(60, 10, 60)))
    trial$y <- rlnorm(130) + 10 * (trial$arm == "c")
    tests <- tidy(quietly(randomization_test(y ~ arm, trial, draws = 499)))
    keeps(tests$p.value[tests$term == "armb"])
  },

  # Treatment adds sessions and changes no outcome; an arm's mean over rows is 0.7 m / (1 + m).
  treatment_changes_cluster_size = function() {
    users <- data.frame(user = 1:2000, arm = rep(0:1, 1000), x = rnorm(2000), keen = rnorm(2000))
    sessions <- 1 + rpois(2000, exp(0.5 + 0.7 * users$keen + 0.4 * users$arm))
    trial <- users[rep(1:2000, sessions), ]
    trial$y <- trial$keen + rnorm(nrow(trial))
    fit <- quietly(ate(y ~ arm, trial, ~ x, clusters = ~ user))
    extra <- exp(0.5 + 0.7^2 / 2 + c(0, 0.4))
    covers(confint(fit), diff(0.7 * extra / (1 + extra)))
  }
)
