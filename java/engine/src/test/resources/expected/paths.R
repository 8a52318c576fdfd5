# Elastic-net paths and their cross-validation, from glmnet.
x <- as.matrix(trial[c("x1", "x2", "x3", "x4")])
wide <- as.matrix(read.csv("data-wide.csv"))

# The path's length and null deviance, and then three of its steps.
path <- function(name, x, y, ...) {
  fit <- converged(glmnet::glmnet, x, y, thresh = 1e-20, ...)
  steps <- ceiling(length(fit$lambda) * c(0.2, 0.5, 0.8))
  expect(name, signif(c(length(fit$lambda), fit$nulldev, rbind(
    fit$lambda, fit$dev.ratio, as.matrix(coef(fit)))[, steps]), 9))
}
path("lasso", x, trial$y)
path("ridge", x, trial$y, alpha = 0)
path("elastic net", x, trial$y, alpha = 0.3, nlambda = 20, lambda.min.ratio = 0.02)
path("raw", x, trial$y, standardize = FALSE)
path("no intercept", x, trial$y - 6, intercept = FALSE)
path("weights and offset", x, trial$y, weights = trial$weight, offset = trial$took)
path("penalty factors", x, trial$y, penalty.factor = c(2, 0, 0.5, 1))
path("given lambdas", x, trial$y, lambda = c(0.5, 0.1, 0.02, 0.01, 0.001))
path("wide", wide[, -1], wide[, 1])
path("wide elastic net", wide[, -1], wide[, 1], alpha = 0.5, nlambda = 30)
path("binomial", x, trial$bought, family = "binomial")
path("binomial with options", x, trial$bought, family = "binomial", alpha = 0.5,
     weights = trial$weight, offset = 0.3 * trial$took, nlambda = 30)

# The two chosen steps, and the error and its standard error at every step.
curves <- function(name, x, y, fold, ...) {
  fit <- converged(glmnet::cv.glmnet, x, y, foldid = fold + 1, nlambda = 15, keep = TRUE,
                   thresh = 1e-20, ...)
  expect(c("curves", name), signif(c(fit$index - 1, fit$cvm, fit$cvsd), 9))
  expect(c("held out", name), signif(fit$fit.preval[1:10, 5], 9))
}
curves("squared", x, trial$y, trial$fold)
curves("weighted", x, trial$y, trial$fold, weights = trial$weight, alpha = 0.5)
curves("absolute", x, trial$y, trial$fold, type.measure = "mae")
curves("wide", wide[, -1], wide[, 1], seq_len(nrow(wide)) %% 5)
for (measure in c("deviance", "class", "auc", "mse", "mae")) {
  curves(toupper(measure), x, trial$bought, trial$fold, family = "binomial", type.measure = measure)
}
