#' The 2017 interface: cross-estimation with the lasso or a forest
#'
#' These keep the arguments, defaults and results of the R package that came with the paper, so
#' that scripts written for it run unchanged. For new work use [ate()].
#'
#' `ate.glmnet` is cross-validated cross-estimation with the elastic net. It does not standardize
#' the covariates, pools the folds with equal weights, and draws nothing from R's generator but the
#' folds. `ate.randomForest` adjusts by the out-of-bag predictions of one forest for each arm,
#' always on the outcome's own scale. Both use normal quantiles.
#'
#' @param X Covariates, with no missing values: a matrix, a vector, a data frame or a `dgCMatrix`.
#' @param Y The outcome.
#' @param W The treatment: 0 for control and 1 for treated, or logical.
#' @param alpha From 0 (ridge) to 1 (lasso).
#' @param nfolds The number of folds; by default from 3 to 10, with five units of the smaller arm
#'   in each. Each fold needs two units of each arm.
#' @param method `"joint"` fits one model of main effects and interactions; `"separate"` fits one
#'   for each arm.
#' @param lambda.choice Which lambda to use, as in `cv.glmnet`.
#' @param conf.level The interval's level.
#' @param foldid A fold for each row, in place of random ones.
#' @param nodesize A node of this many rows or fewer is not split.
#' @param ntree The number of trees for each arm.
#' @param mtry The covariates tried at each split: by default a third of them, or the square root
#'   of their number for a binary outcome.
#' @return A list of the estimate `tau`, its variance `var`, `conf.int` and `conf.level`. If jblas
#'   computed any matrix product, or the [option][crossEstimation-package] `crossEstimation.kernel`
#'   is set, its attribute `kernel` says which ran.
#' @seealso `vignette("migrating", "crossEstimation")`
#' @examples
#' set.seed(1)
#' X <- matrix(rnorm(200 * 50), 200)
#' W <- rbinom(200, 1, 0.5)
#' Y <- X[, 1] + W + rnorm(200)
#' ate.glmnet(X, Y, W)
#' ate.randomForest(X, Y, W)
#' @export
ate.glmnet <- function(X, Y, W, alpha = 1, nfolds = NULL, method = c("joint", "separate"),
                       lambda.choice = c("lambda.1se", "lambda.min"), conf.level = 0.9,
                       foldid = NULL) {
  lambda.choice <- check_choice(lambda.choice, "lambda.choice", c("lambda.1se", "lambda.min"))
  learner <- learner_lasso(alpha, method, lambda.choice)
  trial <- classic_trial(X, Y, W, conf.level)
  nfolds <- check_count(nfolds, "nfolds", least = 2, null = TRUE)
  default.folds <- is.null(foldid) && is.null(nfolds)
  foldid <- if (is.null(foldid)) {
    classic_folds(trial$arguments$arm, nfolds)
  } else {
    check_fold_ids(foldid, "foldid", trial$covariates$rows, "`X`")
  }
  slight <- trial$covariates$rows * count_columns(trial$covariates) <= 2000
  run_classic("ate.glmnet", trial, learner, list(foldid = foldid, default.folds = default.folds),
              slight)
}

#' @rdname ate.glmnet
#' @export
ate.randomForest <- function(X, Y, W, nodesize = 20, conf.level = 0.9, # nolint: object_name_linter.
                             ntree = 500, mtry = NULL) {
  learner <- learner_forest(ntree = ntree, nodesize = nodesize, mtry = mtry)
  trial <- classic_trial(X, Y, W, conf.level)
  run_classic("ate.randomForest", trial, learner, list(seed = draw_seed()))
}

classic_trial <- function(X, Y, W, conf.level) {
  covariates <- as_covariates(X, "X")
  if (covariates$rows == 0) fail("`X` has no rows.")
  Y <- check_complete(check_length(as_outcome(Y, "Y"), "Y", covariates$rows, "`X`"), "Y")
  W <- check_complete(check_length(as_column(W, "W"), "W", covariates$rows, "`X`"), "W")
  arm <- match(if (is.logical(W)) as.integer(W) else W, 0:1) - 1L
  if (anyNA(arm)) {
    fail("`W` must be 0 for control and 1 for treated, but holds ", quote_labels(unique(W)),
         ". Recode it, or use ate(), which takes any labels.")
  }
  list(covariates = covariates,
       arguments = list(outcome = Y, arm = arm, conf.level = check_level(conf.level)))
}

# Controls are drawn first, so that a seed gives the folds that it gave in the 2017 package.
classic_folds <- function(arm, nfolds) {
  smaller <- min(tabulate(arm + 1L, 2L))
  if (is.null(nfolds)) {
    session <- engine_session()
    nfolds <- rJava::.jcall(session, "I", "defaultFolds", smaller)
  } else if (smaller >= 2 && nfolds > smaller / 2) {
    fail("`nfolds` is ", nfolds, ", but the smaller arm, with ", smaller, " units, can fill only ",
         smaller %/% 2, " folds with two each. Ask for fewer, or leave it to the default.")
  }
  if (nfolds < 2) return(NULL)
  folds <- integer(length(arm))
  for (side in 0:1) folds[arm == side] <- sample(rep_len(seq_len(nfolds), sum(arm == side)))
  folds
}

run_classic <- function(job, trial, learner, arguments, slight = FALSE) {
  # The job implies the learner, so only its options are sent.
  arguments <- c(trial$arguments, learner_arguments(learner)[-1], arguments)
  reply <- engine_call(job, arguments, trial$covariates, slight = slight)
  fit <- list(tau = reply$tau, var = reply$var, conf.int = c(reply$conf.low, reply$conf.high),
              conf.level = trial$arguments$conf.level)
  # Old scripts print and compare this list, so it stays plain where there is nothing to tell.
  worth_telling <- kernel_of(reply) != "java" || !is.null(getOption("crossEstimation.kernel"))
  structure(fit, kernel = if (worth_telling) kernel_of(reply))
}
