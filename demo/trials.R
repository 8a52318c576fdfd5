library(crossEstimation)
set.seed(1)

cat("\n1. A real trial: the Mayo Clinic's trial of D-penicillamine against placebo in\n",
    "   primary biliary cholangitis. Times to death are censored, so the outcome is\n",
    "   the mean number of days lived in the first five years.\n\n", sep = "")
pbc <- subset(survival::pbc, !is.na(trt))
pbc$trt <- c("D-penicillamine", "placebo")[pbc$trt]
fit <- ate(restricted_mean(Surv(time, status == 2), 1826) ~ trt, pbc, covariates = ~ . - id,
           control = "placebo")
print(summary(fit))

cat("\n2. A simulated trial with 200 units, 2,000 covariates, and a true effect of 1.\n\n")
X <- matrix(rnorm(200 * 2000), 200)
trial <- data.frame(arm = sample(c("control", "treated"), 200, replace = TRUE))
trial$outcome <- 2 * X[, 1] - X[, 2] + X[, 3] + (trial$arm == "treated") + rnorm(200)
print(ate(outcome ~ arm, trial, covariates = X, learner = "lasso"))
