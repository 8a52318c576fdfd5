# The parts of speed.R that race lasso_path and cv_lasso against glmnet on the shapes of shapes.R.
source("bench/shapes.R")

# The worst breach of the optimality conditions along a path, as a share of lambda.
optimality_error <- function(fit, d) {
  w <- if (is.null(d$weights)) rep(1, length(d$y)) else d$weights
  w <- w / sum(w)
  mean_of <- function(x) as.vector(Matrix::crossprod(x, w))
  means <- mean_of(d$x)
  scales <- sqrt(pmax(mean_of(d$x^2) - means^2, 0))
  used <- scales > 0
  beta <- as.matrix(fit$beta)
  link <- as.matrix(d$x %*% beta) + rep(fit$a0, each = length(w))
  binomial <- identical(d$family, "binomial")
  residuals <- w * (d$y - if (binomial) plogis(link) else link)
  products <- as.matrix(Matrix::crossprod(d$x, residuals)) - means %o% colSums(residuals)
  ridge <- (1 - d$alpha) / if (binomial) 1 else sqrt(sum(w * (d$y - sum(w * d$y))^2))
  slope <- (sweep(products / scales, 2, fit$lambda, "/") - ridge * beta * scales)[used, ]
  beta <- beta[used, ]
  max(0, ifelse(beta == 0, abs(slope) - d$alpha, abs(slope - d$alpha * sign(beta))))
}

# glmnet's time over ours. The machine's speed drifts, so the two take turns.
times_as_fast <- function(ours, peer) {
  seconds(ours, budget = 1)
  turns <- NULL
  while (NCOL(turns) < 5 && sum(turns) < 3) {
    turns <- cbind(turns, c(seconds(ours, budget = 0.1), seconds(peer, budget = 0.1)))
  }
  list(ms = 1000 * median(turns[1, ]), ratio = median(turns[2, ] / turns[1, ]))
}

# The single lambda lies halfway down glmnet's path.
race_shape <- function(k, family) {
  set.seed(k)
  d <- make_shape(path_shapes[k, ], family)
  on_data <- function(fit, ...) {
    function() fit(d$x, d$y, alpha = d$alpha, weights = d$weights, family = family, ...)
  }
  race_on <- function(...) {
    ours <- on_data(lasso_path, ...)
    peer <- on_data(glmnet::glmnet, ...)
    c(times_as_fast(ours, peer),
      error = optimality_error(ours(), d) / optimality_error(peer(), d))
  }
  lambdas <- on_data(glmnet::glmnet)()$lambda
  data.frame(shape = shape_name(path_shapes[k, ]), path = race_on(),
             one = race_on(lambda = lambdas[length(lambdas) %/% 2]),
             cv = times_as_fast(on_data(cv_lasso), on_data(glmnet::cv.glmnet)))
}

bench_shapes <- function(family, every = 1) {
  by_row(seq(1, nrow(path_shapes), every), function(k) race_shape(k, family))
}
