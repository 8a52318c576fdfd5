library(crossEstimation)
set.seed(1)

cat("\n1. A real trial: the Mayo Clinic's trial of D-penicillamine (1) against placebo (2) in\n",
    "   primary biliary cholangitis. Times to death are censored, so the outcome is\n",
    "   the mean number of days lived in the first five years.\n\n", sep = "")
pbc <- subset(survival::pbc, !is.na(trt))
fit <- ate(restricted_mean(Surv(time, status == 2), 1826) ~ trt, pbc, covariates = ~ . - id,
           control = 2)
print(summary(fit))

cat("\n2. A simulated trial with 200 units, 2,000 covariates, and a true effect of 1.\n\n")
X <- matrix(rnorm(200 * 2000), 200)
trial <- data.frame(treated = rbinom(200, 1, 0.5))
trial$outcome <- 2 * X[, 1] - X[, 2] + X[, 3] + trial$treated + rnorm(200)
print(ate(outcome ~ treated, trial, covariates = X, learner = "lasso"))
