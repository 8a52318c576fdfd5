# Slow, plain statements of what the package must compute, on top of glmnet and
# randomForest. They are the yardstick for correctness (tight = TRUE) and the
# baseline for speed (tight = FALSE: glmnet at its default threshold).

oracle_nfolds <- function(W) floor(max(3, min(10, sum(W == 0) / 5, sum(W == 1) / 5)))

# Folds balanced within each arm. Controls are drawn first, so that a seed gives
# the folds that it gave in the 2017 package.
oracle_folds <- function(W, nfolds = oracle_nfolds(W)) {
  fold <- integer(length(W))
  for (arm in 0:1) fold[W == arm] <- sample(rep_len(seq_len(nfolds), sum(W == arm)))
  fold
}

centre_within <- function(x, group) {
  x <- as.matrix(x)
  group <- as.integer(factor(group))
  x - (rowsum(x, group) / tabulate(group))[group, , drop = FALSE]
}

# glmnet or cv.glmnet to a given threshold. From 5.0 on they take that in `control`.
converged <- function(fit, ..., thresh) {
  if ("control" %in% names(formals(fit))) {
    fit(..., control = list(thresh = thresh, maxit = 1e8))
  } else {
    fit(..., thresh = thresh, maxit = 1e8)
  }
}

# One round of cross-validation as cv.glmnet does it: every fold follows its own
# lambda sequence and is interpolated onto the full fit's. Returns the
# coefficients fitted without each fold (one column a fold) at the chosen lambda.
held_out_coefficients <- function(x, y, fold, alpha, lambda.choice, tight, standardize) {
  path <- function(rows) {
    converged(glmnet::glmnet, x[rows, , drop = FALSE], y[rows], alpha = alpha, intercept = FALSE,
              standardize = standardize, thresh = if (tight) 1e-14 else 1e-7)
  }
  grid <- path(TRUE)$lambda
  folds <- seq_len(max(fold))
  fits <- lapply(folds, function(k) path(fold != k))
  loss <- vapply(folds, function(k) {
    colMeans((y[fold == k] - predict(fits[[k]], x[fold == k, , drop = FALSE], s = grid))^2)
  }, grid)
  share <- tabulate(fold) / length(fold)
  cvm <- drop(loss %*% share)
  cvsd <- sqrt(drop((loss - cvm)^2 %*% share) / (length(folds) - 1))
  best <- which.min(cvm)
  if (lambda.choice == "lambda.1se") best <- which(cvm <= cvm[best] + cvsd[best])[1]
  list(lambda = grid[best],
       beta = vapply(fits, function(fit) as.numeric(coef(fit, s = grid[best]))[-1], x[1, ]))
}

# Cross-validated cross-estimation. pooling = "equal" is the 2017 package's
# plain mean over folds; "size" is the paper's n_k / n.
oracle_glmnet <- function(X, Y, W, alpha = 1, nfolds = oracle_nfolds(W), method = "joint",
                          lambda.choice = "lambda.1se", conf.level = 0.9,
                          fold = oracle_folds(W, nfolds), pooling = "equal",
                          tight = TRUE, standardize = FALSE) {
  X <- as.matrix(X)
  Y <- as.numeric(Y)
  W <- as.numeric(W)
  p <- ncol(X)
  x <- centre_within(X, 2 * fold + W)
  y <- drop(centre_within(Y, 2 * fold + W))
  tune <- function(x, rows) {
    held_out_coefficients(x[rows, , drop = FALSE], y[rows], fold[rows], alpha, lambda.choice,
                          tight, standardize)
  }
  if (method == "joint") {
    fit <- tune(cbind(x, (2 * W - 1) * x), TRUE)
    main <- fit$beta[seq_len(p), , drop = FALSE]
    interaction <- fit$beta[p + seq_len(p), , drop = FALSE]
    beta <- list(main - interaction, main + interaction)
    lambda <- fit$lambda
  } else {
    fits <- lapply(0:1, function(arm) tune(x, W == arm))
    beta <- lapply(fits, `[[`, "beta")
    lambda <- vapply(fits, `[[`, 0, "lambda")
  }
  by_fold <- vapply(seq_len(max(fold)), function(k) {
    rows <- fold == k
    mu <- lapply(beta, function(b) drop(X[rows, , drop = FALSE] %*% b[, k]))
    adjusted_difference(Y[rows], W[rows], mu[[1]], mu[[2]])
  }, c(tau = 0, var = 0))
  share <- if (pooling == "size") tabulate(fold) / length(fold) else 1 / max(fold)
  c(with_interval(sum(share * by_fold["tau", ]), sum(share^2 * by_fold["var", ]), conf.level),
    list(lambda = lambda))
}

# The estimate and its variance, given predictions that did not see their own row.
adjusted_difference <- function(Y, W, mu0, mu1) {
  residual <- Y - (mean(W) * mu0 + (1 - mean(W)) * mu1)
  treated <- residual[W == 1]
  control <- residual[W == 0]
  c(tau = mean(treated) - mean(control),
    var = var(treated) / length(treated) + var(control) / length(control))
}

with_interval <- function(tau, var, conf.level) {
  half <- qnorm((1 + conf.level) / 2) * sqrt(var)
  list(tau = tau, var = var, conf.int = tau + c(-half, half), conf.level = conf.level)
}

# Out-of-bag forest adjustment, one forest an arm. engine = "ranger" is the same
# forest on the fastest peer. A binary outcome gets classification-style
# defaults (mtry = sqrt(p)), and predictions on the outcome's own scale.
oracle_forest <- function(X, Y, W, nodesize = 20, conf.level = 0.9, engine = "randomForest") {
  X <- as.data.frame(X)
  Y <- as.numeric(Y)
  binary <- length(unique(Y)) == 2
  mtry <- max(1, floor(if (binary) sqrt(ncol(X)) else ncol(X) / 3))
  predict_arm <- function(arm) {
    own <- W == arm
    mu <- numeric(length(Y))
    if (engine == "ranger") {
      fit <- ranger::ranger(x = X[own, , drop = FALSE], y = Y[own], mtry = mtry,
                            min.node.size = nodesize, verbose = FALSE)
      mu[own] <- fit$predictions
      mu[!own] <- predict(fit, X[!own, , drop = FALSE])$predictions
    } else {
      fit <- suppressWarnings(randomForest::randomForest(X[own, , drop = FALSE], Y[own],
                                                         mtry = mtry, nodesize = nodesize))
      mu[own] <- predict(fit)
      mu[!own] <- predict(fit, X[!own, , drop = FALSE])
    }
    mu
  }
  estimate <- adjusted_difference(Y, W, predict_arm(0), predict_arm(1))
  with_interval(estimate[["tau"]], estimate[["var"]], conf.level)
}

# Arm means and their covariance from held-out predictions: the paper's estimator,
# written so that it holds for any number of arms, for blocks and for clusters.
# Needs two units (or clusters) of every arm in every block.
#
# Y: outcome. arm: factor. mu: n x nlevels(arm) predictions, none of which saw
# its own row (or cluster).
oracle_arm_means <- function(Y, arm, mu, block = rep(1, length(Y)), cluster = seq_along(Y)) {
  arms <- nlevels(arm)
  z <- as.integer(arm)
  means <- numeric(arms)
  vcov <- matrix(0, arms, arms)
  for (in_block in split(seq_along(Y), block, drop = TRUE)) {
    weight <- length(in_block) / length(Y)
    for (a in seq_len(arms)) {
      rows <- in_block[z[in_block] == a]
      u <- length(rows) / length(in_block) * mu[rows, , drop = FALSE]
      u[, a] <- u[, a] + Y[rows] - mu[rows, a]
      totals <- rowsum(sweep(u, 2, colMeans(u)), cluster[rows])
      leverage <- drop(rowsum(rep(1, length(rows)), cluster[rows])) / length(rows)
      means <- means + weight * colMeans(u)
      vcov <- vcov + weight^2 * crossprod(totals / sqrt(1 - leverage)) / length(rows)^2
    }
  }
  list(means = setNames(means, levels(arm)), vcov = vcov)
}
