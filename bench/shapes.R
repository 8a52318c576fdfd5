# The shapes of data on which lasso paths are raced against glmnet's.

# Columns form a `chain` or share a `factor` with that correlation. `effects` counts the columns
# that matter, and `density` is the share of non-zeros.
path_shapes <- utils::read.table(header = TRUE, text = "
  rows   columns chain factor effects density alpha weighted
  100    20      0     0      5       1       1     FALSE
  100    1000    0     0      5       1       1     FALSE
  200    500     0     0      1       1       1     FALSE
  400    500     0.8   0      50      1       1     TRUE
  300    300     0     0.5    300     1       1     FALSE
  1000   100     0.5   0      10      1       1     FALSE
  1000   100     0     0.9    100     1       0.5   TRUE
  500    5000    0.5   0      20      1       1     FALSE
  500    5000    0     0      5000    1       1     FALSE
  500    5000    0     0.5    20      1       1     FALSE
  500    5000    0     0.9    500     1       1     TRUE
  500    5000    0.5   0      20      1       0.5   FALSE
  500    5000    0     0.5    500     1       0.1   FALSE
  500    5000    0.9   0      500     1       0     FALSE
  200    20000   0     0      10      1       1     FALSE
  100    50000   0.5   0      10      1       0.5   TRUE
  2000   1000    0.5   0      20      1       1     FALSE
  2000   1000    0     0      1000    1       0.5   FALSE
  2000   1000    0     0.5    100     1       1     FALSE
  1000   2000    0.95  0      100     1       1     FALSE
  2000   6000    0     0      6000    1       1     FALSE
  2000   6000    0     0      10      1       0.2   TRUE
  6000   2000    0     0      2000    1       1     FALSE
  10000  400     0     0.3    10      1       1     TRUE
  10000  1000    0     0      10      1       1     FALSE
  5000   600     0.5   0      600     1       0     FALSE
  100000 50      0.5   0      50      1       1     FALSE
  500    2000    0     0      20      0.05    1     FALSE
  2000   500     0     0      50      0.02    0.5   FALSE
  4000   10000   0     0      200     0.005   1     FALSE
  5000   5000    0     0      200     0.01    1     TRUE
  5001   5000    0     0      200     0.01    1     TRUE
  1000   50000   0     0      20      0.01    1     FALSE
  20000  2000    0     0      2000    0.01    1     FALSE
  20000  30000   0     0      200     0.001   0.5   FALSE
  100000 300     0     0      30      0.05    1     FALSE
")

shape_name <- function(shape) {
  paste0(format(shape$rows, scientific = FALSE), " x ", shape$columns,
         if (shape$chain > 0) paste(", chain", shape$chain),
         if (shape$factor > 0) paste(", factor", shape$factor), ", ", shape$effects, " effects",
         if (shape$density < 1) paste(", density", shape$density),
         if (shape$alpha < 1) paste(", alpha", shape$alpha), if (shape$weighted) ", weighted")
}

# The arguments of a path. The signal has twice the noise's standard deviation.
make_shape <- function(shape, family = "gaussian") {
  n <- shape$rows
  p <- shape$columns
  x <- if (shape$density < 1) {
    Matrix::rsparsematrix(n, p, shape$density)
  } else {
    sqrt(1 - shape$factor) * ar_design(n, p, shape$chain) + sqrt(shape$factor) * rnorm(n)
  }
  slopes <- replace(numeric(p), sample(p, shape$effects), rnorm(shape$effects))
  signal <- as.vector(x %*% slopes)
  signal <- 2 * signal / sd(signal)
  y <- if (family == "binomial") rbinom(n, 1, plogis(signal - 0.5)) else signal + rnorm(n)
  c(list(x = x, y = y, alpha = shape$alpha), if (shape$weighted) list(weights = rexp(n)),
    if (family == "binomial") list(family = family))
}
