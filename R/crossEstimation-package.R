#' Covariate-adjusted treatment effects in randomized experiments
#'
#' Start with [ate()]. [ate.glmnet()] and [ate.randomForest()] keep the interface of the paper's
#' 2017 package, and [lasso_path()] and [cv_lasso()] that of glmnet.
#'
#' @section The manual:
#' `browseVignettes("crossEstimation")` lists the guides, if the package was installed from its
#' tarball. Begin with `vignette("getting-started", "crossEstimation")`, or with a worked analysis:
#' `"clinical-trial"`, `"field-experiment"` or `"ab-test"`.
#'
#' @section Options:
#' * `crossEstimation.threads`: the number of threads; by default every core, and two under
#'   `R CMD check`. Results do not depend on it.
#' * `crossEstimation.progress`: whether long work shows a progress bar; by default, in
#'   interactive sessions.
#' * `crossEstimation.early.stop`: whether the estimators end their search for lambda once the
#'   held-out error has clearly turned; `TRUE` by default.
#' * `crossEstimation.kernel`: what computes matrix products. With `"auto"`, the default, those of
#'   large problems go to R's BLAS through jblas, unless a short trial shows it to be slower. The
#'   two round differently, so `"java"` is for those who need the same last digits every time.
#'   `"jblas"` sends it those of small problems too, and is an error where it does not load.
#' * `java.parameters`: rJava's option for the JVM, which starts at the first call that needs it.
#'   Unless it sets a heap (`"-Xmx8g"`), the heap may grow to two thirds of the memory that the
#'   machine, the control group and `ulimit` allow.
#'
#' @references Wager, Du, Taylor and Tibshirani (2016). High-dimensional regression adjustments in
#'   randomized experiments. *PNAS* 113(45), 12673-12678.
#' @importFrom stats coef confint nobs predict vcov
#' @keywords internal
"_PACKAGE"
