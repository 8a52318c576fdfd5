# The paper's experiments. Finished cells are kept under build/results, so a run can be resumed.
# Figures go to vignettes/plots.
source("bench/common.R")
source("bench/replicate-plots.R")
source("bench/published.R")

# Table 1 --------------------------------------------------------------------------------------

table1_slopes <- function(signal, p) {
  j <- seq_len(p)
  switch(signal,
         dense = cbind(rep(1 / p, p), 1.1 / p),
         geometric = cbind(10^(-10 * j / p), 11^(-10 * j / p)),
         sparse = cbind(10 * (j %% 20 == 1), 9 * (j %% 20 == 1) + (j %% 10 == 1)))
}

# The covariates have mean 0, so the true effect is 0. Both estimators use one split.
table1_cell <- function(cell) {
  n <- cell$n
  p <- cell$p
  spectrum <- eigen(cell$rho^abs(outer(seq_len(p), seq_len(p), "-")), symmetric = TRUE)
  root <- spectrum$vectors %*% (sqrt(spectrum$values) * t(spectrum$vectors))
  slopes <- table1_slopes(cell$signal, p)
  as.list(rowMeans(replicate(cell$runs, {
    Z <- matrix(if (cell$design == "gaussian") rnorm(n * p) else 2 * rbinom(n * p, 1, 0.5) - 1, n)
    X <- if (cell$rho == 0) Z else Z %*% root
    d <- data.frame(W = rbinom(n, 1, 0.5))
    d$Y <- (X %*% slopes)[cbind(seq_len(n), d$W + 1)] + rnorm(n, sd = cell$sigma)
    c(ate.glmnet = prod(ate.glmnet(X, d$Y, d$W, conf.level = 0.95)$conf.int) < 0,
      ate = prod(confint(ate(Y ~ W, d, X, learner = "lasso", repeats = 1))) < 0)
  })))
}

table1 <- function() {
  published <- read.csv("bench/table1-published.csv", comment.char = "#")
  results <- simulate_cells("table1", cbind(published[1:6], runs = 500), table1_cell)
  results <- cbind(results[1:6], paper = published$coverage, results[c("ate.glmnet", "ate")])
  write.csv(results, "vignettes/table1.csv", row.names = FALSE, quote = FALSE)
  print(vapply(results[7:9], function(x) c(mean = mean(x), lowest = min(x)), c(0, 0)), digits = 4)
  results
}

# Figures 1 and 2 ------------------------------------------------------------------------------

# Normal intervals, as in the paper.
score_runs <- function(estimates, variances, truth) {
  z <- abs(estimates - truth) / sqrt(variances)
  data.frame(method = rownames(z), estimated = rowMeans(variances), true = apply(estimates, 1, var),
             cover.95 = rowMeans(z < qnorm(0.975)), cover.99 = rowMeans(z < qnorm(0.995)))
}

tau_and_var <- function(fit) c(fit$effects$estimate, fit$effects$std.error^2)

figure_cell <- function(cell) {
  fits <- replicate(cell$runs, {
    d <- if (cell$figure == 1) {
      linear_trial(cell$n, 500, 0, 0.2, "single")
    } else {
      linear_trial(cell$n, 500, 0.8, 0.5, "harmonic")
    }
    rows <- data.frame(d[-1])
    suppressMessages(rbind(
      "Difference in means" = tau_and_var(ate(Y ~ W, rows)),
      "Bloniarz et al." = tau_and_var(ate(Y ~ W, rows, d$X, learner_lasso(method = "separate"),
                                          cross_fit = FALSE)),
      "Cross-estimation" = unlist(ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min")[1:2])
    ))
  })
  score_runs(fits[, 1, ], fits[, 2, ], 1)
}

figures <- function() {
  cells <- expand.grid(n = c(75, 125, 200, 400), figure = 1:2, runs = 1000)
  results <- simulate_cells("figures", cells, figure_cell)
  for (figure in 1:2) plot_simulation(results[results$figure == figure, ], figure)
  results
}

# Figure 3 and the welfare study ---------------------------------------------------------------

welfare <- function() {
  if (!have_trials()) return(NULL)
  trial <- read_trial("gss_welfare")
  nominal <- c("marital", "race", "reg16")
  trial$data[nominal] <- lapply(trial$data[nominal], factor)
  trial$blocks <- NULL
  runs <- simulate_cells("welfare", data.frame(batch = 1:10, runs = 100), function(cell) {
    by_row(seq_len(cell$runs), function(run) {
      subsample <- replace(trial, "data", list(trial$data[sample(nrow(trial$data), 2000), ]))
      unlist(lapply(c(none = "none", lasso = "lasso", forest = "forest"), function(learner) {
        stats::setNames(tau_and_var(analyse(subsample, learner = learner, repeats = 1)),
                        c("tau", "var"))
      }))
    })
  })
  columns <- function(suffix) t(runs[endsWith(names(runs), suffix)])
  ratios <- runs[c("lasso.var", "forest.var")] / runs$none.var
  plot_welfare(ratios)
  cbind(score_runs(columns(".tau"), columns(".var"), coef(analyse(trial, learner = "none"))),
        median.variance.ratio = c(1, vapply(ratios, median, 0)))
}

run_parts(list(published = published, reports = reports, table1 = table1, figures = figures,
               welfare = welfare))
