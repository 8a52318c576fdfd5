#' Learners for [ate()]
#'
#' A learner predicts each arm's outcome from the covariates. The better it does, the narrower the
#' interval; a poor one costs precision, not validity. Pass a name to [ate()] for the defaults
#' (`learner = "lasso"`), or one of these to change them.
#'
#' * `learner_none`: the difference in means.
#' * `learner_ancova`: one regression with common slopes, which is never cross-fitted. Without
#'   blocks it has the estimate of `lm`, and the standard error of `estimatr::lm_robust`.
#' * `learner_ols`: least squares in each arm; Lin's estimator with `cross_fit = FALSE`.
#' * `learner_lasso`: the paper's lasso or elastic net, on standardized covariates.
#' * `learner_ridge`: ridge regression. The joint form penalizes each arm's deviation from the
#'   shared slopes ten times as much as those.
#' * `learner_stepwise`: forward selection, with the number of terms cross-validated.
#' * `learner_logistic`: penalized logistic regression for a binary outcome, by default with the
#'   same slopes in every arm. With `lambda = 0` and `cross_fit = FALSE` it is the standardization
#'   (g-computation) of `glm(y ~ treatment + covariates, binomial)`.
#' * `learner_forest`: out-of-bag predictions of random forests.
#' * `learner_boost`: gradient-boosted trees, with the number of rounds cross-validated.
#' * `learner_stack`: learners combined with the non-negative weights that minimize the variance of
#'   the effect. With no members it is the default, `"auto"`: regressions on the covariates and
#'   on their ranks, boosting and a straight line, with weights that stay steady in small trials.
#' * `learner_fixed`: slopes from elsewhere, such as a search on [blind_trial()].
#' * `learner_custom`: any R function, fitted to each arm without each fold. If it has an argument
#'   `weights`, it gets the training rows' weights.
#'
#' @param alpha From 0 (ridge) to 1 (lasso, the default).
#' @param lambda A fixed penalty, as in glmnet with the treatment as an unpenalized column. By
#'   default, that of least held-out deviance.
#' @param method `"joint"` fits shared slopes and each arm's deviation from them; `"shared"` the
#'   shared slopes only; and `"separate"` each arm alone.
#' @param lambda.choice Which lambda to use, as in `cv.glmnet`.
#' @param nested Whether to tune inside each set of training folds. That is exactly unbiased, and
#'   about as many times slower as there are folds.
#' @param thresh The solver's threshold, as in [lasso_path()]; by default 1e-10.
#' @param penalty.factor Multiples of the penalty, named for covariates: `c(baseline = 0)` leaves
#'   that one unpenalized in every arm, and `Inf` leaves it out. The others have 1.
#' @param max.terms The most terms; by default 100, and never above a third of the rows.
#' @param pooled Whether to grow one weighted forest for all arms (the paper's "tyranny of the
#'   minority") in place of one for each.
#' @param ntree,nodesize,mtry As in [ate.randomForest()], with the same defaults.
#' @param learning.rate,depth,max.rounds By default 0.1, trees 3 splits deep, and 2,000 rounds.
#' @param ... The members of a stack: names or learners.
#' @param coefficients Slopes named as the columns of [blind_trial()] are: a vector or a fitted
#'   model for all arms, or a matrix or list with a column or element named for each arm. Columns
#'   that are not named get 0, and an intercept is ignored. A model from `lm` may have any terms:
#'   factors, logicals, splines, and interactions with the treatment. A logistic model is refused,
#'   since its slopes are not on the outcome's scale.
#' @param df How many of the slopes were fitted to this same trial. The variance grows to allow for
#'   them.
#' @param fit A function of training covariates, training outcomes and new covariates, which returns
#'   a prediction for each new row. Covariates come as a complete numeric matrix, or as a
#'   `dgCMatrix` if they were given as one.
#' @return A description of the learner, for [ate()].
#' @seealso `vignette("learners", "crossEstimation")`,
#'   `vignette("default", "crossEstimation")`
#' @examples
#' set.seed(1)
#' trial <- data.frame(x1 = rnorm(200), x2 = rnorm(200), treated = rep(0:1, 100))
#' trial$y <- sin(2 * trial$x1) + trial$treated + rnorm(200, sd = 0.5)
#' ate(y ~ treated, trial, ~ x1 + x2, learner = learner_lasso(alpha = 0.5, nested = TRUE))
#' ate(y ~ treated, trial, ~ x1 + x2, learner = learner_stack("ols", learner_forest(ntree = 100)))
#'
#' if (requireNamespace("nnet", quietly = TRUE)) {
#'   network <- learner_custom(function(x, y, newx) {
#'     predict(nnet::nnet(x, y, size = 4, decay = 0.05, linout = TRUE, trace = FALSE), newx)
#'   })
#'   ate(y ~ treated, trial, ~ x1 + x2, learner = network)
#' }
#' @name learners
NULL

new_learner <- function(name, options = list(), ...) {
  learner <- list(name = name, options = options, ...)
  class(learner) <- "ate_learner"
  learner
}

is_joint <- function(method) check_choice(method, "method", c("joint", "separate")) == "joint"

#' @rdname learners
#' @export
learner_none <- function() new_learner("none")

#' @rdname learners
#' @export
learner_ancova <- function() new_learner("ancova")

#' @rdname learners
#' @export
learner_ols <- function() new_learner("ols")

#' @rdname learners
#' @export
learner_lasso <- function(alpha = 1, method = c("joint", "separate"),
                          lambda.choice = c("lambda.min", "lambda.1se"), nested = FALSE,
                          thresh = NULL, penalty.factor = NULL) {
  choice <- check_choice(lambda.choice, "lambda.choice", c("lambda.min", "lambda.1se"))
  options <- list(alpha = check_alpha(alpha), joint = is_joint(method),
                  lambda.min = choice == "lambda.min", nested = check_flag(nested, "nested"),
                  thresh = check_positive(thresh, "thresh", null = TRUE))
  new_learner("lasso", c(options, named_penalties(penalty.factor)))
}

named_penalties <- function(factors) {
  if (!length(factors)) return(NULL)
  names <- names(factors)
  if (is.null(names) || !all(nzchar(names)) || anyNA(names) || anyDuplicated(names)) {
    fail("`penalty.factor` must name each of its covariates once, as in `c(baseline = 0)`.")
  }
  list(penalized = names, penalty.factor = lasso_numbers(factors, "penalty.factor"))
}

#' @rdname learners
#' @export
learner_ridge <- function(method = c("joint", "separate")) {
  new_learner("ridge", list(joint = is_joint(method)))
}

#' @rdname learners
#' @export
learner_stepwise <- function(max.terms = NULL) {
  new_learner("stepwise", list(max.terms = check_count(max.terms, "max.terms", null = TRUE)))
}

#' @rdname learners
#' @export
learner_logistic <- function(alpha = NULL, lambda = NULL, method = c("shared", "separate")) {
  separate <- check_choice(method, "method", c("shared", "separate")) == "separate"
  new_learner("logistic", list(
    alpha = if (!is.null(alpha)) check_alpha(alpha),
    lambda = check_number(lambda, "lambda", function(x) x >= 0, "0 or more", null = TRUE),
    shared = if (separate) FALSE
  ))
}

#' @rdname learners
#' @export
learner_forest <- function(pooled = FALSE, ntree = NULL, nodesize = NULL, mtry = NULL) {
  new_learner("forest", list(pooled = check_flag(pooled, "pooled"),
                             ntree = check_count(ntree, "ntree", null = TRUE),
                             nodesize = check_count(nodesize, "nodesize", null = TRUE),
                             mtry = check_count(mtry, "mtry", null = TRUE)))
}

#' @rdname learners
#' @export
learner_boost <- function(learning.rate = NULL, depth = NULL, max.rounds = NULL) {
  new_learner("boost", list(
    learning.rate = check_fraction(learning.rate, "learning.rate", 0.1, null = TRUE),
    depth = check_count(depth, "depth", null = TRUE),
    max.rounds = check_count(max.rounds, "max.rounds", null = TRUE)
  ))
}

#' @rdname learners
#' @export
learner_stack <- function(...) {
  members <- list(...)
  if (length(members) == 1 && !inherits(members[[1]], "ate_learner")) members <- members[[1]]
  if (!length(members)) return(new_learner("auto"))
  new_learner("stack", list(count = as.double(length(members))),
              members = unname(lapply(members, as_learner)))
}

#' @rdname learners
#' @export
learner_fixed <- function(coefficients, df = 0) {
  by_arm <- if (is.matrix(coefficients)) {
    lapply(asplit(coefficients, 2), c)
  } else if (is.list(coefficients) && !is.object(coefficients)) {
    coefficients
  } else {
    list(coefficients)
  }
  if (length(by_arm) > 1 && is.null(names(by_arm))) {
    fail("`coefficients` has several sets of slopes. Name each for its arm.")
  }
  arms <- if (length(by_arm) > 1 || !is.matrix(coefficients)) names(by_arm)
  models <- model_recipes(by_arm)
  by_arm <- lapply(by_arm, as_slopes)
  names <- as.character(unique(unlist(lapply(by_arm, names))))
  slopes <- as.double(unlist(lapply(by_arm, `[`, names)))
  slopes[is.na(slopes)] <- 0
  new_learner("fixed", list(names = names, slopes = slopes, arms = arms,
                            df = check_number(df, "df", function(x) x >= 0, "0 or more")),
              models = models)
}

#' @rdname learners
#' @export
learner_custom <- function(fit) {
  if (!is.function(fit)) {
    fail("`fit` must be a function of x, y and newx, but is ", describe(fit), ".")
  }
  new_learner("custom", fit = fit)
}

#' @export
print.ate_learner <- function(x, ...) {
  options <- Filter(function(value) length(value) == 1, x$options)
  details <- if (is.null(x$members)) {
    paste(names(options), options, sep = " = ")
  } else {
    vapply(x$members, `[[`, "", "name")
  }
  cat("Learner: ", x$name, if (length(details)) paste0(" (", toString(details), ")"), "\n",
      sep = "")
  invisible(x)
}

as_learner <- function(learner) {
  if (inherits(learner, "ate_learner")) return(learner)
  if (is.function(learner) || identical(learner, "custom") || identical(learner, "fixed")) {
    fail("`learner` needs a call here: learner_custom(function(x, y, newx) ...) for a function, ",
         "learner_fixed(coefficients) for slopes, or one such as learner_lasso().")
  }
  makers <- list(auto = learner_stack, none = learner_none, ols = learner_ols,
                 lasso = learner_lasso, ridge = learner_ridge, stepwise = learner_stepwise,
                 forest = learner_forest, boost = learner_boost, stack = learner_stack,
                 logistic = learner_logistic, ancova = learner_ancova)
  # These have always been short for the lasso and the default.
  if (identical(learner, "l")) learner <- "lasso"
  if (identical(learner, "a")) learner <- "auto"
  makers[[check_choice(learner, "learner", names(makers))]]()
}

# The layout that bridge/Arguments.java reads.
learner_arguments <- function(learner, key = "learner") {
  arguments <- c(list(learner$name), learner$options)
  names(arguments) <- c(key, sprintf("%s.%s", key, names(learner$options)))
  for (m in seq_along(learner$members)) {
    arguments <- c(arguments, learner_arguments(learner$members[[m]], paste0(key, ".", m)))
  }
  arguments
}
