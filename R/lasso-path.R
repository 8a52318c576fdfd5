#' Elastic-net paths and their cross-validation
#'
#' Least squares or logistic regression with an elastic-net penalty, with glmnet's meaning for every
#' argument and field: the same grid of lambdas, the same early end to the path, and the same
#' cross-validation. A least-squares solution is exact up to rounding where that costs little;
#' elsewhere `thresh` sets the accuracy.
#'
#' @param x Covariates, with no missing values: a matrix, a vector, a data frame or a `dgCMatrix`.
#'   A factor gets an indicator for each level, or a single one if it has two.
#' @param y The outcome. If binomial, it has two values, of which the later in order is the event,
#'   or is `cbind(failures, successes)`.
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
#' @param family `"gaussian"` or `"binomial"`. If it comes third without its name, the unnamed
#'   arguments after it are glmnet's too: `weights`, `offset`, `alpha` and so on.
#' @param nfolds The number of random folds.
#' @param foldid A fold for each row, in place of random ones.
#' @param type.measure What to measure on the held-out rows; by default the deviance. `"class"` and
#'   `"auc"` are for the binomial family.
#' @param keep Whether to return the held-out predictions.
#' @param ... For `cv_lasso`, the arguments of `lasso_path`. For both, the rest of glmnet's:
#'   `offset` and `exclude` work as they do there, and those that only choose an algorithm or a
#'   display change nothing. `alignment`, `grouped`, `relax`, `dfmax`, `pmax` and the limits are
#'   accepted at glmnet's defaults, and are otherwise refused as not supported.
#' @return `lasso_path` gives `lambda`, the intercepts `a0`, a plain matrix `beta` with a column for
#'   each lambda, the number of non-zero coefficients `df`, `dev.ratio`, `nulldev`, `nobs`,
#'   `dim`, `offset`, `converged`, each factor's levels as `xlevels`, the `call` for [update()], and
#'   a binomial outcome's `classnames`. Its `inputs` and `settings` serve `predict`, and its
#'   `kernel` is as in [ate()].
#'
#'   `cv_lasso` gives `lambda`, the held-out measure `cvm`, its `name` and standard error `cvsd`,
#'   `cvup`, `cvlo`, `nzero`, `lambda.min`, `lambda.1se`, their `index`, `converged`, `call`, and
#'   the path on all rows as `glmnet.fit`. With `keep` it adds `foldid`, and `fit.preval`: each
#'   row's held-out prediction at each lambda, in log odds if binomial.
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
#'
#' manual <- lasso_path(x[, -8], mtcars$am, family = "binomial")
#' predict(manual, x[1:3, -8], s = 0.05, type = "response")
#' @export
lasso_path <- function(x, y, alpha = 1, lambda = NULL, nlambda = 100, lambda.min.ratio = NULL,
                       standardize = TRUE, intercept = TRUE, weights = NULL, penalty.factor = NULL,
                       thresh = 1e-7, maxit = 1e5, family = "gaussian", ...) {
  call <- match.call()
  settings <- mget(names(lasso_defaults), environment())
  if (any(vapply(settings[names(settings) != "family"], is_family, NA))) {
    moves <- glmnet_places(call, names(match.call(function(...) NULL)), settings)
    settings <- with_moves(settings, moves)
    names(call)[match(names(moves), names(call))] <- moves
  }
  if (...length()) {
    given <- glmnet_arguments(list(...), c("thresh", "maxit", "type.measure", "keep"))
    check_measure(given$type.measure, FALSE)
    settings[names(given)] <- given
  }
  problem <- lasso_problem(x, y, settings)
  reply <- engine_call("lasso_path", problem$arguments, problem$covariates, slight = problem$slight)
  warn_unless_converged(reply$converged)
  new_lasso_path(reply, problem, call)
}

lasso_defaults <- as.list(formals(lasso_path))
lasso_defaults[c("x", "y", "...")] <- NULL

#' @rdname lasso_path
#' @export
cv_lasso <- function(x, y, nfolds = 10, foldid = NULL,
                     type.measure = c("default", "mse", "deviance", "class", "auc", "mae"),
                     keep = FALSE, ...) {
  call <- match.call()
  settings <- lasso_defaults
  if (...length()) {
    given <- glmnet_arguments(list(...), names(settings))
    settings[names(given)] <- given
  }
  problem <- lasso_problem(x, y, settings)
  measure <- check_measure(type.measure, problem$arguments$binomial)
  foldid <- lasso_folds(nfolds, foldid, problem$covariates$rows)
  arguments <- c(problem$arguments, list(foldid = foldid, keep = check_flag(keep, "keep"),
                                         measure = names(measure)))
  reply <- engine_call("cv_lasso", arguments, problem$covariates, slight = problem$slight)
  warn_unless_converged(reply$all.converged)
  of_path <- call[!names(call) %in% c("nfolds", "foldid", "type.measure", "keep")]
  of_path[[1]] <- quote(crossEstimation::lasso_path)
  path <- new_lasso_path(reply, problem, of_path)
  fit <- list(lambda = path$lambda, cvm = reply$cvm, cvsd = reply$cvsd, cvup = reply$cvup,
              cvlo = reply$cvlo, nzero = stats::setNames(path$df, names(path$a0)),
              lambda.min = path$lambda[reply$index.min], lambda.1se = path$lambda[reply$index.1se],
              index = cbind(Lambda = c(min = reply$index.min, "1se" = reply$index.1se)),
              converged = reply$all.converged == 1, glmnet.fit = path, name = measure, call = call)
  if (keep) {
    fit$fit.preval <- matrix(reply$preval, path$nobs, dimnames = list(rownames(x), names(path$a0)))
    attr(fit$fit.preval, "classnames") <- path$classnames # where glmnet's confusion matrix looks
    fit$foldid <- foldid
  }
  class(fit) <- "cv_lasso"
  fit
}

warn_unless_converged <- function(converged) {
  if (converged != 1) {
    warning("The fit did not converge within `maxit` passes, so the path ends early and its last ",
            "solution is rough. Raise `maxit` or `thresh`.", call. = FALSE)
  }
}

new_lasso_path <- function(reply, problem, call) {
  covariates <- problem$covariates
  names <- if (is.null(reply$names)) covariates$names else reply$names
  if (is.null(names)) names <- numbered("V", 1, count_columns(covariates))
  steps <- numbered("s", 0, length(reply$lambda))
  beta <- dense_from_compressed(reply, length(names))
  dimnames(beta) <- list(names, steps)
  factors <- covariates$pieces[vapply(covariates$pieces, is.factor, NA)]
  fit <- list(a0 = stats::setNames(reply$a0, steps), beta = beta, df = reply$counts,
              lambda = reply$lambda, dev.ratio = reply$dev.ratio, nulldev = reply$nulldev,
              nobs = covariates$rows, converged = reply$converged == 1,
              xlevels = lapply(factors, used_levels), dim = dim(beta),
              offset = "offset" %in% problem$settings$vectors, inputs = describe_inputs(covariates),
              settings = problem$settings, kernel = kernel_of(reply), call = call)
  fit$classnames <- problem$classnames
  class(fit) <- "lasso_path"
  fit
}

# R takes longer to make thousands of names than the engine takes to fit their columns.
made_names <- new.env()

numbered <- function(prefix, first, count) {
  if (length(made_names[[prefix]]) < count) {
    made_names[[prefix]] <- sprintf("%s%d", prefix, seq.int(first, length.out = count))
  }
  made_names[[prefix]][seq_len(count)]
}

# From a reply's `counts` in each column, and their `rows` (from 0) and `values`.
dense_from_compressed <- function(reply, rows) {
  x <- matrix(0, rows, length(reply$counts))
  x[reply$rows + rep(1 + rows * (seq_along(reply$counts) - 1), reply$counts)] <- reply$values
  x
}
