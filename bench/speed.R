# Times the package beside its peers, in one run, and prints ratios. Seconds include sending the
# data to Java, and are those of a warm JVM unless they are called first.
source("bench/common.R")
source("bench/kernels.R")
source("bench/paths.R")
invisible(loadNamespace("glmnet"))

# One side's first call in a fresh process, with the loading of its libraries; then its later ones.
first_and_warm <- function(name, seed, side) {
  callr::r(function(name, seed, side) {
    source("bench/workloads.R")
    source("tests/testthat/helper-oracle.R")
    set.seed(seed)
    d <- lasso_workloads[[name]]()
    fit <- if (side == "ours") {
      function() crossEstimation::ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min")
    } else {
      function() oracle_glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min", tight = FALSE)
    }
    set.seed(2)
    load <- system.time(loadNamespace(if (side == "ours") "crossEstimation" else "glmnet"))[[3]]
    first <- system.time(fit(), gcFirst = FALSE)[[3]]
    source("bench/common.R")
    # glmnet has nothing to warm up, so a long run is not repeated.
    if (side == "peer") return(c(load + first, if (first > 3) first else seconds(fit, budget = 1)))
    for (call in seq_len(min(30, 30 / first))) fit()
    warm <- seconds(fit, budget = 1.5)
    options(crossEstimation.early.stop = FALSE)
    c(load + first, warm, seconds(fit, budget = 0.5))
  }, list(name, seed, side))
}

bench_ate_glmnet <- function() {
  targets <- data.frame(first.target = c(3.5, 3.5, 6.5, NA, NA),
                        warm.target = c(10, 10, 25, 25, 80))
  cbind(by_row(raced_workloads, function(name) {
    over_seeds(if (name %in% c("wide", "tall")) 3 else 5, function(seed) {
      ours <- first_and_warm(name, seed, "ours")
      peer <- first_and_warm(name, seed, "peer")
      data.frame(workload = name, first = ours[1], peer.first = peer[1],
                 first.ratio = peer[1] / ours[1], warm = ours[2], peer.warm = peer[2],
                 warm.ratio = peer[2] / ours[2], ratio.without.stop = peer[2] / ours[3])
    })
  }), targets)
}

bench_outcomes <- function() {
  d <- make_workload(lasso_workloads, "tall")
  rows <- data.frame(W = d$W, Y = d$Y + d$X[, 1:20] + rnorm(20 * length(d$Y)))
  time <- function(count) {
    formula <- reformulate("W", paste0("cbind(", toString(paste0("Y.", seq_len(count))), ")"))
    seconds(function() ate(formula, rows, d$X, "lasso"), warm = TRUE, budget = 5)
  }
  times <- data.frame(one = time(1), twenty = time(20))
  cbind(times, ratio = times$twenty / times$one, at.most = 3)
}

# A million rows of each kind of outcome, over a plain mean's time. Dropout is over three means'.
bench_kinds <- function() {
  set.seed(1)
  d <- kinds_trial(1e6)
  calls <- list(mean = list(y ~ w), hazard_ratio = list(hazard_ratio(Surv(time, cause > 0)) ~ w),
                incidence_at = list(incidence_at(Surv(time, cause), 1, event = 1) ~ w),
                win_probability = list(win_probability(y) ~ w),
                quantile_of = list(quantile_of(y, 0.9) ~ w),
                visits = list(cbind(first, second, y) ~ w),
                dropout = list(cbind(first, seen, last) ~ w, missing = "dropout"))
  by_row(c("none", "ols", "auto"), function(learner) {
    covariates <- if (learner != "none") reformulate(paste0("X", 1:10))
    once <- function(call) {
      given <- c(call, list(data = quote(d), covariates = covariates, learner = learner))
      seconds(function() suppressMessages(do.call(ate, given)), budget = 0)
    }
    # The kinds take turns, so that the heap's growth falls on none of them.
    rounds <- replicate(if (learner == "auto") 1 else 9, vapply(calls, once, 0))
    times <- apply(rounds, 1, median)
    data.frame(learner, mean.seconds = times[["mean"]], t(times[2:5] / times[["mean"]]),
               dropout = times[["dropout"]] / times[["visits"]], at.most = 3)
  })
}

# What 9,999 draws add to a single one, in seconds.
bench_draws <- function() {
  set.seed(1)
  d <- linear_trial(10000, 10, 0.5, 0.5, "harmonic")
  rows <- data.frame(d[-1], pair = ave(d$W, d$W, FUN = seq_along))
  by_row(list(simple = NULL, paired = ~ pair), function(blocks) {
    time <- function(draws) {
      test <- function() randomization_test(Y ~ W, rows, d$X, "lasso", blocks, draws = draws)
      seconds(function() suppressWarnings(test()), warm = TRUE, budget = 1)
    }
    data.frame(paired = !is.null(blocks), added = time(9999) - time(1), at.most = 2)
  })
}

bench_loop <- function() {
  set.seed(1)
  trials <- replicate(100, linear_trial(50, 10, 0, 0.5, "harmonic"), simplify = FALSE)
  race("100 calls, n = 50, p = 10", function() for (d in trials) ate.glmnet(d$X, d$Y, d$W),
       function() for (d in trials) oracle_glmnet(d$X, d$Y, d$W, tight = FALSE), 30)
}

bench_forest <- function() {
  targets <- c(small = 5, wide = 7, large = 15)
  by_row(names(targets), function(name) {
    over_seeds(3, function(seed) {
      d <- make_workload(forest_workloads, name, seed)
      race(name, function() ate.randomForest(d$X, d$Y, d$W),
           function() oracle_forest(d$X, d$Y, d$W, engine = "ranger"), targets[[name]])
    })
  })
}

bench_default <- function() {
  if (!have_trials()) return(NULL)
  actg <- two_arms(read_trial("actg175"))
  social <- read_trial("social_pressure")
  rbind(
    race("actg175, two arms", function() analyse(actg), target = 1 / 3, function() {
      oracle_forest(actg$data[actg$covariates], actg$data$cd420, actg$data$arms, engine = "ranger")
    }),
    data.frame(workload = "social_pressure", ours = seconds(function() analyse(social)), peer = NA,
               ratio = NA, target = NA)
  )
}

# Each size runs in a fresh process, twice if it is quick, so that its peak memory is its own.
bench_growth <- function() {
  rows <- by_row(10^(2:6), function(n) {
    run <- in_fresh_r(function(n) {
      set.seed(1)
      d <- nonlinear_trial(n, 20)
      fit <- function(...) suppressMessages(ate(Y ~ W, data.frame(d[-1]), d$X, ...))
      ratio <- NULL
      ours <- seconds(function() ratio <<- fit()$gain$variance.ratio, warm = n < 1e6, budget = 1)
      peer <- seconds(function() fit(learner_boost(0.2, 5, 200), folds = 3, repeats = 1),
                      budget = 1)
      data.frame(variance.ratio = ratio, ours, boost = peer, over.boost = ours / peer)
    }, n)
    data.frame(rows = n, run$result, mb = run$peak)
  })
  cbind(rows, time.growth = rows$ours / c(NA, head(rows$ours, -1)),
        memory.growth = rows$mb / c(NA, head(rows$mb, -1)))
}

bench_sparse <- function() {
  d <- make_workload(list(sparse = sparse_trial), "sparse")
  race("cv_lasso, 100,000 x 20,000", function() cv_lasso(d$X, d$Y),
       function() glmnet::cv.glmnet(d$X, d$Y), 1)
}

# Each is beside a multiple of one plain call, which it should beat.
bench_many_fits <- function() {
  quietly <- function(code) suppressWarnings(suppressMessages(code))
  trial <- function(n) {
    set.seed(1)
    X <- matrix(rnorm(10 * n), n)
    data.frame(X, w = 0:1, y = X[, 1] + rnorm(n), time = rexp(n, exp(X[, 1] / 2)),
               event = runif(n) < 0.7)
  }
  X <- reformulate(paste0("X", 1:10))
  d <- trial(1000)
  draws <- by_row(c("ols", "lasso"), function(learner) {
    race(paste("200 A/A draws, over 100 calls:", learner),
         function() quietly(aa_test(y ~ w, d, X, learner)),
         function() for (call in 1:100) quietly(ate(y ~ w, d, X, learner)), 1)
  })
  rbind(draws, by_row(c(300, 1000, 10000), function(n) {
    d <- trial(n)
    at <- function(horizons) quietly(ate(survival_at(Surv(time, event), horizons) ~ w, d, X))
    race(paste("50 horizons, over one; rows:", n), function() at(1:50 / 25), function() at(1),
         1 / 3)
  }))
}

run_parts(list(ate.glmnet = bench_ate_glmnet, shapes = function() bench_shapes("gaussian"),
               binomial = function() bench_shapes("binomial", every = 3), forest = bench_forest,
               outcomes = bench_outcomes,
               kinds = bench_kinds, draws = bench_draws, loop = bench_loop, default = bench_default,
               many = bench_many_fits, growth = bench_growth, sparse = bench_sparse,
               kernels = bench_kernels, reference.blas = bench_reference_blas,
               big.glmnet = bench_big_glmnet))
