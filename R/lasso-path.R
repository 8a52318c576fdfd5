#' Elastic-net paths and their cross-validation
#'
#' Least squares with an elastic-net penalty, with glmnet's meaning for every argument and field:
#' the same grid of lambdas, the same early end to the path, and the same cross-validation.
#' Lasso solutions are exact up to rounding, except where thousands of coefficients are non-zero
#' or the data are large and sparse; there, and for `alpha < 1`, `thresh` sets the accuracy.
#'
#' @param x Covariates, with no missing values: a matrix, a vector, a data frame or a `dgCMatrix`.
#'   A factor gets an indicator for each level, or a single one if it has two.
#' @param y The outcome.
#' @param alpha From 0 (ridge) to 1 (lasso).
#' @param lambda Penalties of your own, in place of the grid.
#' @param nlambda The length of the grid.
#' @param lambda.min.ratio The grid's smallest lambda over its largest: by default 0.01 with fewer
#'   rows than columns, and 1e-4 otherwise.
#' @param standardize Whether to penalize the coefficients of standardized columns. Results are on
#'   the original scale either way.
#' @param intercept Whether to fit an intercept.
#' @param weights A weight for each row.
#' @param penalty.factor A multiple of the penalty for each column: 0 leaves it unpenalized, and
#'   `Inf` leaves it out.
#' @param thresh Coordinate descent ends when no step changes the loss by this share of the null
#'   deviance.
#' @param maxit The most passes over the whole path. A fit that reaches it warns, and ends there.
#' @param nfolds The number of random folds.
#' @param foldid A fold for each row, in place of random ones.
#' @param ... For `cv_lasso`, the arguments of `lasso_path`. For both, the rest of glmnet's:
#'   `offset` and `exclude` work as they do there, and those that only choose an algorithm or a
#'   display change nothing. `family`, `type.measure`, `alignment`, `grouped`, `keep`, `relax`,
#'   `dfmax`, `pmax` and the limits are accepted where they mean unconstrained least squares with
#'   glmnet's defaults, and are otherwise refused as not supported.
#' @return `lasso_path` gives `lambda`, the intercepts `a0`, a plain matrix `beta` with a column for
#'   each lambda, the number of non-zero coefficients `df`, `dev.ratio`, `nulldev`, `nobs`,
#'   `dim`, `offset`, `converged`, and each factor's levels as `xlevels`. Its `inputs` and
#'   `settings` serve `predict`, and its `kernel` is as in [ate()].
#'
#'   `cv_lasso` gives `lambda`, the held-out error `cvm`, its standard error `cvsd`, `cvup`, `cvlo`,
#'   `nzero`, `lambda.min`, `lambda.1se`, their `index`, `converged`, and the path on all rows as
#'   `glmnet.fit`.
#' @seealso [predict.lasso_path()] for the methods, and `vignette("migrating", "crossEstimation")`
#'   for the differences from glmnet.
#' @examples
#' x <- as.matrix(mtcars[-1])
#' lasso_path(x, mtcars$mpg, nlambda = 10)
#'
#' set.seed(1)
#' fit <- cv_lasso(x, mtcars$mpg, nfolds = 5)
#' coef(fit, s = "lambda.min")
#' plot(fit)
#' @export
lasso_path <- function(x, y, alpha = 1, lambda = NULL, nlambda = 100, lambda.min.ratio = NULL,
                       standardize = TRUE, intercept = TRUE, weights = NULL, penalty.factor = NULL,
                       thresh = 1e-7, maxit = 1e5, ...) {
  settings <- mget(names(lasso_defaults()), environment())
  given <- glmnet_arguments(list(...), c("thresh", "maxit"))
  settings[names(given)] <- given
  problem <- lasso_problem(x, y, settings)
  reply <- engine_call("lasso_path", problem$arguments, problem$covariates)
  warn_unless_converged(reply$converged)
  new_lasso_path(reply, problem)
}

#' @rdname lasso_path
#' @export
cv_lasso <- function(x, y, nfolds = 10, foldid = NULL, ...) {
  settings <- lasso_defaults()
  given <- glmnet_arguments(list(...), names(settings))
  settings[names(given)] <- given
  problem <- lasso_problem(x, y, settings)
  rows <- problem$covariates$rows
  if (is.null(foldid)) {
    if (check_count(nfolds, "nfolds", least = 2) > rows) {
      fail("`nfolds` is ", nfolds, ", but there are only ", rows, " rows. Ask for fewer folds.")
    }
    foldid <- sample(rep_len(seq_len(nfolds), rows))
  }
  problem$arguments$foldid <- check_fold_ids(foldid, "foldid", rows, "`x`")
  reply <- engine_call("cv_lasso", problem$arguments, problem$covariates)
  warn_unless_converged(reply$all.converged)
  path <- new_lasso_path(reply, problem)
  structure(
    list(lambda = path$lambda, cvm = reply$cvm, cvsd = reply$cvsd, cvup = reply$cvup,
         cvlo = reply$cvlo, nzero = stats::setNames(path$df, names(path$a0)),
         lambda.min = path$lambda[reply$index.min], lambda.1se = path$lambda[reply$index.1se],
         index = cbind(Lambda = c(min = reply$index.min, "1se" = reply$index.1se)),
         converged = reply$all.converged == 1, glmnet.fit = path,
         name = c(mse = "Mean-Squared Error")),
    class = "cv_lasso"
  )
}

lasso_defaults <- function() utils::head(as.list(formals(lasso_path))[-(1:2)], -1)

lasso_problem <- function(x, y, settings) {
  covariates <- as_covariates(x, "x")
  if (covariates$rows == 0) fail("`x` has no rows.")
  # glmnet's third argument is the family.
  if (is.character(settings$alpha) && settings$alpha[1] %in% c("gaussian", "binomial", "poisson")) {
    check_accepted(settings$alpha, "family")
    settings$alpha <- 1
  }
  vectors <- c("weights", "penalty.factor", "offset", "exclude")
  kept <- list(scalars = settings[c("alpha", "standardize", "intercept", "thresh", "maxit")],
               vectors = intersect(vectors, names(Filter(length, settings))))
  settings$penalty.factor <- with_excluded(settings, count_encoded(covariates))
  y <- check_complete(check_length(as_outcome(y, "y"), "y", covariates$rows, "`x`"), "y")
  numbers <- function(name) {
    value <- settings[[name]]
    if (is.logical(value) && name != "lambda") value <- value + 0
    if (!is.null(value) && (!is.numeric(value) || anyNA(value))) {
      fail("`", name, "` must be numbers with none missing, but is ", describe(value), ".")
    }
    if (!is.null(value)) as.double(as_column(value, name))
  }
  list(covariates = covariates, settings = kept, arguments = list(
    outcome = y - as_offset(settings[["offset"]], "offset", covariates$rows, "`x`"),
    alpha = check_alpha(settings$alpha),
    lambda = numbers("lambda"),
    nlambda = check_count(settings$nlambda, "nlambda"),
    lambda.min.ratio = check_fraction(settings$lambda.min.ratio, "lambda.min.ratio", 0.01, TRUE),
    standardize = check_flag(settings$standardize, "standardize"),
    intercept = check_flag(settings$intercept, "intercept"),
    weights = numbers("weights"),
    penalty.factor = numbers("penalty.factor"),
    thresh = check_positive(settings$thresh, "thresh"),
    maxit = check_count(settings$maxit, "maxit")
  ))
}

warn_unless_converged <- function(converged) {
  if (converged != 1) {
    warning("The fit did not converge within `maxit` passes, so the path ends early and its last ",
            "solution is rough. Raise `maxit` or `thresh`.", call. = FALSE)
  }
}

new_lasso_path <- function(reply, problem) {
  covariates <- problem$covariates
  names <- if (is.null(reply$names)) covariates$names else reply$names
  if (is.null(names)) names <- sprintf("V%d", seq_len(count_columns(covariates)))
  steps <- paste0("s", seq_along(reply$lambda) - 1)
  beta <- dense_from_compressed(reply, length(names))
  dimnames(beta) <- list(names, steps)
  structure(
    list(a0 = stats::setNames(reply$a0, steps), beta = beta, df = reply$counts,
         lambda = reply$lambda, dev.ratio = reply$dev.ratio, nulldev = reply$nulldev,
         nobs = covariates$rows, converged = reply$converged == 1,
         xlevels = lapply(Filter(is.factor, covariates$pieces), used_levels), dim = dim(beta),
         offset = "offset" %in% problem$settings$vectors, inputs = describe_inputs(covariates),
         settings = problem$settings, kernel = kernel_of(reply)),
    class = "lasso_path"
  )
}

count_encoded <- function(covariates) {
  sum(vapply(covariates$pieces, function(piece) {
    if (is.factor(piece)) length(indicated_levels(used_levels(piece))) else NCOL(piece)
  }, 0))
}

# From a reply's `counts` in each column, and their `rows` (from 0) and `values`.
dense_from_compressed <- function(reply, rows) {
  x <- matrix(0, rows, length(reply$counts))
  x[reply$rows + rep(1 + rows * (seq_along(reply$counts) - 1), reply$counts)] <- reply$values
  x
}
