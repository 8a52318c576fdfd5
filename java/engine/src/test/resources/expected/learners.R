# Each learner's effect on the given folds, with predictions from lm, glm, glmnet or a plain search.
covariates <- c("x1", "x2", "x3", "x4")
x_of <- function(d) as.matrix(d[covariates])
effects <- function(d, mu, y = d$y, ...) {
  lapply(treated_arms(d), function(arm) wald(difference(d, cbind(y, mu), arm, ...)))
}

# `slopes` has, for each arm, a column for each fold.
predictions <- function(d, slopes) {
  x <- scale(x_of(d), scale = FALSE)
  sapply(slopes, function(own) rowSums(x * t(own)[d$fold + 1, ]))
}
by_fold <- function(d, slopes) effects(in_folds(d), predictions(d, slopes))

# Rows are centred within each fold's piece of a block, and within its arms unless those hold
# clusters or under three rows. With weights or clusters and no blocks, the fit has an intercept.
for (name in c("simple", "three arms", "blocks", "weights", "weighted blocks", "clusters", "pairs",
               "blocks of clusters")) {
  d <- rows_of(name)
  z <- cbind(d$y, x_of(d))
  by_arm <- d$arm * !(d$clustered | d$single)
  if (d$blocked[1] || !d$uneven[1]) z <- centre_within(z, paste(d$block, d$fold, by_arm))
  expect(c("ols", name), by_fold(d, lapply(0:max(d$arm), function(arm) {
    sapply(0:2, function(k) {
      rows <- d$arm == arm & d$fold != k
      lm.wfit(cbind(1, z[rows, -1]), z[rows, 1], d$w[rows])$coefficients[-1]
    })
  })))
}

d <- rows_of("simple")
x <- centre_within(x_of(d), paste(d$fold, d$arm))
y <- drop(centre_within(d$y, paste(d$fold, d$arm)))
both <- cbind(x, (2 * d$arm - 1) * x)
of_arms <- function(joint) list(joint[1:4, ] - joint[5:8, ], joint[1:4, ] + joint[5:8, ])
tuned <- function(x, rows = TRUE, alpha = 1, choice = "lambda.min", standardize = TRUE) {
  fold <- as.integer(factor(d$fold[rows]))
  held_out_coefficients(x[rows, ], y[rows], fold, alpha, choice, TRUE, standardize)
}
net <- function(x, y, ...) converged(glmnet::glmnet, x, y, intercept = FALSE, thresh = 1e-14, ...)
at_lambda <- function(x, rows) {
  as.numeric(coef(net(x[rows, ], y[rows]), s = tuned(x, rows)$lambda))[-1]
}
expect("lasso/joint", by_fold(d, of_arms(tuned(both)$beta)))
expect("lasso/lambda", tuned(both)$lambda)
expect("lasso/separate", by_fold(d, lapply(0:1, function(arm) tuned(x, d$arm == arm)$beta)))
expect("lasso/options", by_fold(d, of_arms(tuned(both, TRUE, 0.5, "lambda.1se", FALSE)$beta)))
expect("lasso/nested", by_fold(d, of_arms(sapply(0:2, function(k) at_lambda(both, d$fold != k)))))

# Ridge on a grid of 60 penalties, at the one of least held-out error.
ridge <- function(x, rows, factors) {
  path <- function(own) {
    net(x[own, ], y[own], alpha = 0, nlambda = 60, lambda.min.ratio = 1e-6,
        penalty.factor = factors)
  }
  slopes <- lapply(0:2, function(k) {
    as.matrix(coef(path(rows & d$fold != k), s = path(rows)$lambda))[-1, ]
  })
  errors <- rowSums(sapply(0:2, function(k) {
    colSums((y - x %*% slopes[[k + 1]])[rows & d$fold == k, ]^2)
  }))
  sapply(slopes, function(own) own[, which.min(errors)])
}
expect("ridge/joint", by_fold(d, of_arms(ridge(both, d$arm < 2, rep(c(1, 10), each = 4)))))
expect("ridge/separate", by_fold(d, lapply(0:1, function(arm) ridge(x, d$arm == arm, rep(1, 4)))))

# Forward selection, with the number of terms of least held-out error.
forward <- function(rows, most) {
  used <- integer()
  cbind(0, sapply(seq_len(most), function(size) {
    fit <- function(j) lm.fit(both[rows, c(used, j), drop = FALSE], y[rows])
    left <- setdiff(1:8, used)
    used <<- c(used, left[which.min(sapply(left, function(j) sum(fit(j)$residuals^2)))])
    replace(numeric(8), used, fit(NULL)$coefficients)
  }))
}
for (most in c(1, 8)) {
  paths <- lapply(0:2, function(k) forward(d$fold != k, most))
  errors <- rowSums(sapply(0:2, function(k) {
    colSums((y - both %*% paths[[k + 1]])[d$fold == k, ]^2)
  }))
  expect(c("stepwise", most), by_fold(d, of_arms(sapply(paths, `[`, TRUE, which.min(errors)))))
}

# The classic estimator pools its folds equally, and has a normal interval at 90%.
classic <- function(...) unlist(oracle_glmnet(x_of(d), d$y, d$arm, fold = d$fold + 1, ...))[1:4]
expect("classic/joint", classic())
expect("classic/separate", classic(method = "separate", lambda.choice = "lambda.min", alpha = 0.5,
                                   conf.level = 0.99))
plain <- adjusted_difference(d$y, d$arm, 0, 0)
expect("classic/unadjusted", with_interval(plain[[1]], plain[[2]], 0.9)[1:3])
forests <- replicate(10, unlist(oracle_forest(x_of(d), d$y, d$arm)[1:2]))
expect("classic/forest", round(rowMeans(forests), 4))

# Without cross-fitting: each arm's residual variance, over its degrees of freedom less its slopes.
# Both arms' degrees of freedom fall by the larger of the two shares.
plug_in <- function(slopes) {
  mu <- scale(x_of(d), scale = FALSE) %*% slopes
  residual <- d$y - mu[cbind(seq_len(nrow(d)), d$arm + 1)]
  df <- c(table(d$arm)) - 1 - colSums(slopes != 0)
  variances <- c(tapply((residual - ave(residual, d$arm))^2, d$arm, mean)) / df
  spare <- c(table(d$arm)) - 1
  wald(list(estimate = diff(c(tapply(residual, d$arm, mean))), variance = sum(variances),
            df = satterthwaite(variances, spare * min(df / spare))))
}
slopes <- sapply(0:1, function(arm) coef(lm(d$y ~ x_of(d), subset = d$arm == arm))[-1])
agree(plug_in(slopes)[1], estimatr::lm_lin(y ~ arm, ~ x1 + x2 + x3 + x4, d)$coefficients[["arm"]])
expect("plug-in/ols", plug_in(slopes))
expect("plug-in/lasso", plug_in(sapply(0:1, function(arm) {
  rows <- d$arm == arm
  fit <- converged(glmnet::cv.glmnet, x_of(d)[rows, ], d$y[rows], foldid = d$fold[rows] + 1,
                   thresh = 1e-14)
  as.numeric(coef(fit, s = "lambda.min"))[-1]
})))
# An arm's mean also has the variance of the arms' average prediction.
average <- rowMeans(x_of(d) %*% slopes)
common <- sum(c(tapply(average, d$arm, var)) * c(table(d$arm))) / nrow(d)^2
expect("plug-in/arm covariance", common)

# Slopes from elsewhere, and slopes of which some were fitted to this trial.
d <- rows_of("three arms")
shared <- d$x1 + 0.5 * d$x2
expect("fixed", effects(d, cbind(shared, shared, 1.4 * d$x1)))
d <- rows_of("simple")
n <- c(table(d$arm))
factors <- (n - 1) / (n - 1 - 6 * n / sum(n))
fixed <- cbind(d$y, d$x1 + 0.5 * d$x2, d$x1 + 0.5 * d$x2)
found <- difference(d, weigh(d, fixed, sqrt(factors)), freedom = rep(1 / max(factors), 2))
expect("fixed/spent", wald(modifyList(found, difference(d, fixed)["estimate"])))

# Logistic regression has the same slopes in every arm, and a free intercept in each.
d <- rows_of("three arms")
with_arms <- function(arm) cbind(outer(rep_len(arm, nrow(d)), 1:2, "=="), x_of(d))
logistic <- function(fit) {
  mu <- matrix(0, nrow(d), 3)
  for (k in 0:2) {
    slopes <- fit(with_arms(d$arm)[d$fold != k, ], d$bought[d$fold != k])
    chances <- sapply(0:2, function(arm) plogis(cbind(1, with_arms(arm)) %*% slopes))
    mu[d$fold == k, ] <- chances[d$fold == k, ]
  }
  effects(in_folds(d), mu, d$bought)
}
unpenalized <- function(x, y) glm.fit(cbind(1, x), y, family = binomial())$coefficients
expect("logistic/glm", logistic(unpenalized))
expect("logistic/glmnet", logistic(function(x, y) {
  as.numeric(coef(converged(glmnet::glmnet, x, y, "binomial", alpha = 0.5, lambda = 0.03,
                            penalty.factor = rep(0:1, c(2, 4)), thresh = 1e-16)))
}))
# The tuned fit walks down 50 penalties from glmnet's largest, and takes that of least deviance.
penalized <- function(x, y, ...) {
  converged(glmnet::glmnet, x, y, "binomial", penalty.factor = rep(0:1, c(2, 4)), thresh = 1e-16,
            ...)
}
grid <- penalized(with_arms(d$arm), d$bought)$lambda[1] * 1e-4^(0:49 / 49)
deviances <- rowSums(sapply(0:2, function(k) {
  fit <- penalized(with_arms(d$arm)[d$fold != k, ], d$bought[d$fold != k], lambda = grid)
  chances <- predict(fit, with_arms(d$arm), type = "response")
  -2 * colSums(log(abs(1 - d$bought - chances))[d$fold == k, ])
}))
expect("logistic/tuned", logistic(function(x, y) {
  as.numeric(coef(penalized(x, y, lambda = grid[which.min(deviances)])))
}))
expect("logistic/step", which.min(deviances) - 1)
slopes <- unpenalized(with_arms(d$arm), d$bought)
expect("logistic/standardized",
       sapply(0:2, function(arm) mean(plogis(cbind(1, with_arms(arm)) %*% slopes))))

# The weights from 0 to 2 that minimize w' P w - 2 b' w.
in_box <- function(products, b) {
  w <- 0 * b
  for (m in rep(seq_along(b), 3000)) {
    w[m] <- min(2, max(0, w[m] + (b[m] - sum(products[m, ] * w)) / products[m, m]))
  }
  w
}

# By arm's comparison: the deviations of the outcome, and what each member takes off them.
deviations_of <- function(d, members, rows) {
  lapply(treated_arms(d), function(arm) {
    of <- function(column) difference(d[rows, ], column[rows, ], arm)$deviations
    cbind(of(column(d, d$y)), -sapply(members, function(mu) of(cbind(0, mu))))
  })
}

# A stack's weights come from the other folds. A gain counts only beyond half a standard error.
for (name in c("three arms", "blocks", "weighted clusters")) {
  d <- rows_of(name)
  for_all <- function(values) matrix(values, nrow(d), max(d$arm) + 1)
  members <- lapply(list(learn(d, d$y), for_all(0.2 * d$x2), for_all(d$x4), for_all(-d$x1)),
                    function(mu) apply(mu, 2, function(own) own - ave(own, d$block)))
  weights <- sapply(0:2, function(k) {
    terms <- deviations_of(d, members, d$fold != k)
    products <- Reduce(`+`, lapply(terms, crossprod))
    first <- in_box(products[-1, -1], products[-1, 1])
    scores <- Reduce(`+`, lapply(terms, function(own) drop(own %*% c(1, -first)) * own[, -1]))
    in_box(products[-1, -1], products[-1, 1] - 0.5 * sqrt(colSums(scores^2)))
  })
  mu <- Reduce(`+`, Map(function(own, m) own * weights[m, d$fold + 1], members, 1:4))
  expect(c("stack", name), effects(d, mu))
  expect(c("stack weights", name), rowMeans(weights))
}

# The default's weights, from vignettes/default.md, for three guarded members and a line.
d <- rows_of("simple")
columns <- scale(with(d, cbind(x1, 0.8 * x1 + 0.1 * x2, 0.1 * x4, 0.9 * x1 + 0.05 * x2)),
                 scale = FALSE)
terms_of <- function(columns, rows) {
  deviations_of(d, lapply(asplit(columns, 2), function(own) cbind(own, own)), rows)[[1]]
}
units_of <- function(residuals) 3 * sum(residuals^2)^2 / sum(residuals^4)
guarded <- sapply(0:2, function(k) {
  terms <- terms_of(columns[, 1:3], d$fold != k)
  left <- function(weights) drop(terms %*% c(1, -weights))
  even <- left(rep(1 / 3, 3))
  variances <- colSums(apply(diag(3), 2, left)^2)
  guess <- proportions((variances / min(variances))^(-units_of(even) / 2))
  guess <- guess / (1 + 0.5 * (sum(left(guess)^2) / sum(terms[, 1]^2))^(units_of(even) / 2))
  pull <- 2000 * sum(even^4) / sum(even^2)
  products <- crossprod(terms)
  in_box(products[-1, -1] + diag(pull, 3), products[-1, 1] + pull * guess)
})
stack <- rowSums(columns[, 1:3] * t(guarded)[d$fold + 1, ])
terms <- terms_of(cbind(stack, columns[, 4]), d$row > 0)
left <- terms[, 1] - terms[, 2:3]
share <- 1 / (1 + (sum(left[, 2]^2) / sum(left[, 1]^2))^(units_of(left[, 1]) / 2))
expect("default weights", rbind((1 - share) * guarded, share))

# The default's single index: a regression on the other folds, from the end where outcomes crowd.
for (outcome in c("bought", "orders")) {
  family <- if (outcome == "bought") binomial else poisson
  expect(c("index link", outcome), head(unsplit(lapply(0:2, function(k) {
    fit <- glm(reformulate("x1", outcome), family, d[d$fold != k, ])
    predict(fit, d[d$fold == k, ], type = "response") - mean(fit$y)
  }), d$fold), 12))
}
