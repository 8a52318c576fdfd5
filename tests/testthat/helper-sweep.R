# Trials that cross every feature, for the tests and for bench/sweep.R. Each row has both potential
# outcomes, so the truth is an average over many trials and needs no derivation.

sweep_levels <- list(
  design = c("simple", "large_blocks", "small_blocks", "pairs", "clusters", "cluster_pairs"),
  outcome = c("number", "binary", "ratio", "compliers", "restricted_mean", "survival_at",
              "incidence", "crossing_hazards", "stratified_hazard", "win", "median_count",
              "percentile"),
  weights = c("no", "yes"), subgroups = c("no", "yes"),
  missing = c("none", "drop", "model", "dropout"),
  contrast = c("difference", "ratio", "lift", "odds_ratio"),
  learner = c("none", "ols", "lasso", "ridge", "stepwise", "logistic", "forest", "boost", "auto",
              "lasso_with_factors"),
  shape = c("kind", "skewed", "by_block", "by_weight", "by_size"),
  events = c("usual", "few"), arms = c("equal", "lopsided"), ties = c("no", "yes"),
  censoring = c("light", "heavy", "by_block"), zeros = c("no", "yes"), third_arm = c("no", "yes"),
  effect = c("some", "none")
)

# Designs whose clusters hold several arms. Only the long sweep draws them.
spanning_designs <- c("cluster_crossover", "cluster_wedge")

# A curve, a median survival, an index of two numbers, and a number with a delta.
derived_outcomes <- c("curve", "median_time", "index", "shifted")

sweep_delta <- 0.5

# Learners that see their own rows. Only the long sweep draws them.
unsplit_learners <- c("ancova", "plug_in")

# The first level of each feature, but for those given.
plain_cell <- function(...) utils::modifyList(lapply(sweep_levels, `[`, 1), list(...))

hazard_outcomes <- c("crossing_hazards", "stratified_hazard")

quantile_outcomes <- c("median_count", "percentile")

# The manual says that these are refused. `cells` has a value of each feature, or a column.
is_unsupported <- function(cells) {
  is <- function(...) cells$outcome %in% c(...)
  (is("compliers") & (cells$contrast != "difference" | cells$third_arm == "yes")) |
    (is("index") & cells$contrast != "difference") |
    (is("shifted") & cells$missing %in% c("none", "drop")) |
    (is("number", "restricted_mean", "median_time", "shifted", quantile_outcomes) &
       cells$contrast == "odds_ratio") |
    (is(hazard_outcomes) & cells$contrast %in% c("lift", "odds_ratio")) |
    (is(hazard_outcomes, "median_time") & cells$missing == "model") |
    (is("stratified_hazard") & cells$design %in% c("simple", "clusters", "cluster_crossover")) |
    (is("win") & cells$contrast %in% c("ratio", "lift")) |
    (cells$missing == "dropout" & (!is("number", "binary", "shifted") |
                                     cells$learner == "logistic")) |
    (cells$learner %in% unsplit_learners & cells$missing == "model") |
    (cells$learner == "logistic" & !is("binary", quantile_outcomes))
}

# Supported cells, by default of unadjusted differences. `...` gives other levels to draw from.
random_cells <- function(count, ...) {
  fixed <- c("contrast", "learner", "censoring", "third_arm", "effect")
  levels <- replace(sweep_levels, fixed, plain_cell()[fixed])
  levels <- utils::modifyList(levels, list(...))
  replicate(count, simplify = FALSE, {
    while (is_unsupported(cell <- lapply(levels, sample, 1))) next
    cell
  })
}

# The controls and the treated of each block.
sweep_blocks <- function(design, arms) {
  times <- function(count, ...) matrix(c(...), count * ...length() / 2, 2, byrow = TRUE)
  if (arms == "of_85") return(times(1, 85, 85))
  if (arms == "lopsided") {
    return(switch(design, simple = times(1, 400, 50), large_blocks = times(4, 100, 14),
                  small_blocks = times(32, 4, 1, 7, 2), pairs = times(80, 4, 1),
                  clusters = times(1, 40, 10), cluster_pairs = times(16, 3, 1),
                  cluster_crossover = times(1, 40, 10),
                  cluster_wedge = times(1, 34, 6, 32, 8, 30, 10)))
  }
  switch(design, simple = times(1, 200, 200),
         large_blocks = times(1, 30, 30, 50, 30, 50, 70, 70, 70),
         small_blocks = times(24, 2, 1, 2, 2, 2, 2, 3, 3), pairs = times(200, 1, 1),
         clusters = times(1, 20, 20), cluster_pairs = times(24, 1, 1),
         cluster_crossover = times(1, 24, 24), cluster_wedge = times(1, 18, 6, 12, 12, 6, 18))
}

# The rows before any outcome: their design, covariates, `signal` and `effect`.
sweep_rows <- function(cell) {
  counts <- sweep_blocks(cell$design, cell$arms)
  # A third arm is the treated one's twin, of the control's size.
  if (cell$third_arm == "yes") counts <- counts[, c(1, 2, 1), drop = FALSE]
  block <- rep(row(counts), counts)
  clustered <- startsWith(cell$design, "cluster")
  size <- if (clustered) sample(3:15, length(block), TRUE) else rep(1, length(block))
  unit <- rep(seq_along(block), size)
  n <- length(unit)
  covariate <- function() {
    x <- 0.9 * rnorm(n) + rnorm(length(block), sd = 0.44)[unit]
    if (cell$shape == "skewed") exp(0.7 * x) - 1.3 else x
  }
  d <- data.frame(block = block[unit], unit, arm = rep(col(counts) - 1, counts)[unit],
                  x1 = covariate(), x2 = covariate(), x3 = rnorm(n), weight = rlnorm(n, 0, 0.6),
                  group = sample(c("a", "b"), n, TRUE))
  # Blocks are fixed, and pairs are drawn from a population.
  blocks <- nrow(counts)
  level <- if (endsWith(cell$design, "pairs")) rnorm(blocks) else cos(2 * seq_len(blocks))
  modifier <- switch(
    cell$shape, by_block = level[d$block], by_weight = log(d$weight) / 0.6,
    by_size = if (clustered) (size[unit] - 9) / 4 else
      4 * (tabulate(block)[d$block] * blocks / n - 1),
    0.3 * d$x3
  )
  d$effect <- (cell$effect == "some") * (0.3 + 0.5 * modifier + 0.2 * (d$group == "a"))
  d$exit_rate <- switch(cell$censoring, light = 0.35, heavy = 1.4,
                        by_block = 0.6 * exp(-0.9 * level[d$block]))
  d$signal <- 0.6 * pmin(d$x1, 4) + 0.4 * sin(2 * d$x2) + 0.4 * level[d$block] +
    rnorm(length(block), sd = 0.25)[unit]
  if (cell$design %in% spanning_designs) in_wards(cell, d) else d
}

# What were clusters become the periods of wards, which differ in level and in effect. In a wedge
# the blocks are the periods, and the wards that were treated stay so.
in_wards <- function(cell, d) {
  place <- function(...) stats::ave(d$unit, ..., FUN = function(unit) max(unit) - unit + 1)
  d$unit <- if (cell$design == "cluster_wedge") place(d$block, d$arm == 2) else place(d$arm)
  d$signal <- d$signal + rnorm(max(d$unit), sd = 0.5)[d$unit]
  d$effect <- d$effect + (cell$effect == "some") * rnorm(max(d$unit), sd = 0.2)[d$unit]
  d
}

# For each arm's `score`: the outcome `y`, and its divisor `by`. The arms share their noise.
sweep_potentials <- function(cell, d) {
  n <- nrow(d)
  few <- cell$events == "few"
  skewed <- cell$shape == "skewed"
  chance <- runif(n)
  noise <- rnorm(n)
  complies <- runif(n) < plogis(0.8 + 0.5 * d$x1)
  sessions <- if (skewed) ceiling(rlnorm(n, 1, 1.5)) else 1 + rpois(n, 2)
  on_grid <- function(x) if (cell$ties == "yes") ceiling(4 * x) / 4 else x
  # A mass of zeros reaches nearly to a quantile, or else holds half the rows.
  masses <- c(percentile = sweep_probability(cell) - 0.04, median_count = 0.46, 0.5)
  spends <- runif(n)
  spending <- function(score) {
    mass <- masses[[match(cell$outcome, names(masses), 3)]]
    cell$zeros == "no" | spends > plogis(qlogis(mass) - 0.2 * score)
  }
  amount <- function(score, rare = few) {
    if (rare) return(on_grid((chance < plogis(score - 3.6)) * exp(noise / 2)))
    spending(score) * on_grid(if (skewed) exp(0.7 * score + 0.8 * noise) else 5 + score + noise)
  }
  rival <- on_grid(rexp(n, 0.4 * exp(0.3 * d$x2)))
  lapply(0:1, function(arm) {
    score <- d$signal + arm * d$effect * if (cell$outcome == "compliers") complies else 1
    time <- -log(chance) / (exp(-0.7 * score) * if (few) 0.035 else 0.7)
    crosses <- cell$outcome == "crossing_hazards" & cell$effect == "some" & arm == 1
    time <- on_grid(if (crosses) 0.5 * (2 * time)^0.7 else time)
    switch(
      cell$outcome, shifted = , number = list(y = amount(score), by = 1),
      index = list(y = amount(score), second = on_grid(sessions^0.3 * (3 - score) + noise)),
      median_time = list(y = time, time = time),
      binary = list(y = as.numeric(chance < plogis(score - if (few) 3.8 else 0.4)), by = 1),
      ratio = list(y = qbinom(chance, sessions, plogis(score - if (few) 4.9 else 0.6)),
                   by = sessions),
      compliers = list(y = amount(score), by = arm * complies),
      restricted_mean = list(y = pmin(time, 1), by = 1, time = time),
      curve = , survival_at = list(y = as.numeric(time > 1), by = 1, time = time),
      incidence = list(y = as.numeric(time <= pmin(1, rival)), by = 1, time = pmin(time, rival),
                       cause = 1 + (rival < time)),
      crossing_hazards = , stratified_hazard = list(y = 0, time = time),
      win = list(y = if (few || skewed) amount(score) else findInterval(amount(score), 4:7)),
      median_count = list(y = spending(score) * qpois(chance, exp(score / 2) * (4 - 2.5 * few))),
      percentile = list(y = amount(score, rare = FALSE))
    )
  })
}

sweep_probability <- function(cell) {
  if (cell$outcome == "median_time") return(if (cell$events == "few") 0.02 else 0.5)
  if (cell$outcome == "median_count") 0.5 else if (cell$events == "few") 0.95 else 0.8
}

# Two earlier visits, which share the noise of the last. After each, those who do badly leave: in
# the treated arm most of all. A few miss the second visit, and come back.
with_dropout <- function(d) {
  spread <- stats::sd(d$y)
  d$visit2 <- d$y + spread * rnorm(nrow(d), sd = 0.7)
  d$visit1 <- d$visit2 + spread * rnorm(nrow(d), sd = 0.7)
  if (all(d$y %in% 0:1)) d[c("visit1", "visit2")] <- 0 + (d[c("visit1", "visit2")] > spread)
  leaves <- function(visit) {
    badness <- (mean(visit) - visit) / stats::sd(visit)
    runif(nrow(d)) < plogis(-2 + (0.3 + 0.6 * (d$arm > 0)) * badness)
  }
  early <- leaves(d$visit1)
  late <- early | leaves(d$visit2)
  d$visit2[early | !late & runif(nrow(d)) < 0.02] <- NA
  d$y[late] <- NA
  d
}

# What the analyst gets. Under "model", the treated with a high x1 are lost most.
sweep_trial <- function(cell) {
  d <- sweep_rows(cell)
  arms <- sweep_potentials(cell, d)
  d[names(arms[[1]])] <- Map(ifelse, list(d$arm > 0), arms[[2]], arms[[1]])
  if (cell$missing == "dropout" && is.null(d$time)) return(with_dropout(d))
  leaving <- if (cell$missing == "model") 0.8 * (d$arm > 0) * pmin(d$x1, 2.5) else 0
  lost <- cell$missing != "none" & runif(nrow(d)) < plogis(leaving - 1.4)
  if (!is.null(d$time)) {
    exit <- rexp(nrow(d), d$exit_rate * exp(leaving))
    d$event <- d$time <= exit
    if (!is.null(d$cause)) d$cause <- d$cause * d$event
    d$time <- replace(pmin(d$time, exit), lost & cell$missing == "drop", NA)
  }
  d$y[lost] <- NA
  d
}

sweep_fit <- function(cell, d, ..., by = ate, cross_fit = cell$learner != "plug_in",
                      target = if (cell$learner == "plug_in") "population" else "sample") {
  formula <- switch(
    cell$outcome, ratio = ratio_of(y, by) ~ arm, compliers = y ~ by | arm,
    restricted_mean = restricted_mean(Surv(time, event), 1) ~ arm,
    survival_at = survival_at(Surv(time, event), 1) ~ arm,
    curve = survival_at(Surv(time, event), 1:5 / 5) ~ arm, index = index_of(y, -second) ~ arm,
    median_time = quantile_of(Surv(time, event), sweep_probability(cell)) ~ arm,
    incidence = incidence_at(Surv(time, cause), 1, event = 1) ~ arm,
    crossing_hazards = hazard_ratio(Surv(time, event)) ~ arm,
    stratified_hazard = hazard_ratio(Surv(time, event), stratified = TRUE) ~ arm,
    win = win_probability(y) ~ arm, median_count = ,
    percentile = quantile_of(y, sweep_probability(cell)) ~ arm,
    if (cell$missing == "dropout") cbind(visit1, visit2, y) ~ arm else y ~ arm
  )
  learner <- switch(cell$learner, lasso_with_factors = learner_lasso(penalty.factor = c(x1 = 0)),
                    plug_in = "ols", cell$learner)
  by(formula, d, ~ x1 + x2 + x3, learner, blocks = if (max(d$block) > 1) ~ block,
     clusters = if (startsWith(cell$design, "cluster")) ~ unit, contrast = cell$contrast,
     weights = if (cell$weights == "yes") ~ weight,
     subgroups = if (cell$subgroups == "yes") ~ group,
     missing = if (cell$missing == "none") "drop" else cell$missing, cross_fit = cross_fit,
     target = target, delta = if (cell$outcome == "shifted") {
       stats::setNames(rep(sweep_delta, max(d$arm)), seq_len(max(d$arm)))
     }, ...)
}
