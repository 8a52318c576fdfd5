# Each message's advice, followed to the letter: designs, learners and checks.
d <- coded_trial()
plain <- gap(d$y, d$z)
near <- function(fit, truth = 1) abs(effect_of(fit) - truth) < 3 * fit$effects$std.error
set.seed(1)
wide <- cbind(d$x, matrix(rnorm(400 * 300), 400))

test_that("advice on clusters and blocks works", {
  d$school <- (d$id - 1) %/% 40
  d$class <- (d$id - 1) %/% 10 %% 4
  d$w <- d$class %% 2
  classes <- aggregate(y ~ school + class + w, d, mean)
  expect_advice(ate(y ~ w, d, clusters = ~ school + class), "write ~ school:class",
                confint(ate(y ~ w, d, clusters = ~ school:class, blocks = ~ school)),
                confint(quietly(ate(y ~ w, classes, blocks = ~ school))))
  d$w <- d$school %% 2
  expect_advice(ate(y ~ w, d, clusters = ~ school / class), "name those alone",
                vcov(ate(y ~ w, d, clusters = ~ school)),
                t.test(y ~ w, aggregate(y ~ school + w, d, mean))$stderr^2)
  expect_advice(ate(y ~ w, d, ~ cluster(school)), "Give clusters as",
                ate(y ~ w, d, clusters = ~ school), gap(d$y, d$w))
  expect_advice(ate(y ~ w, d, ~ x, "ols", clusters = ~ school, folds = d$id %% 2 + 1),
                "Keep each cluster whole",
                near(ate(y ~ w, d, ~ x, "ols", clusters = ~ school, folds = (d$school > 4) + 1), 0),
                TRUE)
  d$pair <- (d$id - 1) %/% 2
  expect_advice(ate(y ~ z, d, ~ x, "ols", blocks = ~ pair, folds = d$id %/% 2 %% 2 + 1),
                "Keep such a block whole",
                near(ate(y ~ z, d, ~ x, "ols", blocks = ~ pair, folds = d$pair %% 2 + 1)), TRUE)
  expect_advice(ate(y ~ z, d, blocks = ~ I(2 * site + z)), "within which treatment was assigned",
                ate(y ~ z, d, blocks = ~ site), blocked_gap(d$y, d$z, d$site))
  rows <- d[rep(d$id, 1 + d$event + 2 * d$z), ]
  totals <- transform(d, count = 1 + event + 2 * z, total = (1 + event + 2 * z) * y)
  expect_advice(ate(y ~ z, rows, clusters = ~ id), "ate(ratio_of(total, count) ~ arm, totals",
                ate(ratio_of(total, count) ~ z, totals), gap(rows$y, rows$z))
  grouped <- structure(d, groups = data.frame(site = 1:8, .rows = 0),
                       class = c("grouped_df", "data.frame"))
  expect_advice(ate(y ~ z, grouped), "give `blocks`", ate(y ~ z, grouped, blocks = ~ site),
                blocked_gap(d$y, d$z, d$site))
})

test_that("advice on arms and factorials works", {
  expect_advice(ate(yield ~ N * P * K, npk, blocks = ~ block), "Leave a factor out",
                coef(ate(yield ~ N * P, npk, blocks = ~ block))[1],
                diff(tapply(npk$yield, npk$N, mean)))
  d$b <- d$id %/% 2 %% 2
  three <- d[d$z + d$b < 2, ]
  cells <- tapply(three$y, three$z + 2 * three$b, mean)
  expect_advice(ate(y ~ z * b, three), "as the arms of one treatment",
                ate(y ~ I(z + 2 * b), three), cells[-1] - cells[1])
  expect_advice(ate(y ~ z * b, d, control = 1), "list(z = ",
                coef(ate(y ~ z * b, d, control = list(z = "1")))[1], -plain)
  expect_advice(ate(y ~ z * x, d), "among the covariates", near(ate(y ~ z, d, ~ x, "ols")), TRUE)
  d$arm <- replace(d$z, 1, 2)
  expect_advice(ate(y ~ arm, d), "Leave that arm out", ate(y ~ arm, d[-1, ]),
                gap(d$y[-1], d$z[-1]))
  d$arm <- d$z * (1 + d$b)
  two <- d[d$arm < 2, ]
  expect_advice(ate(y ~ took | arm, d), "two arms", ate(y ~ took | arm, two),
                gap(two$y, two$z) / gap(two$took, two$z))
  expect_advice(ate(ratio_of(orders, visits) ~ took | z, d), "as two outcomes",
                ate(cbind(orders, visits) ~ took | z, d),
                c(gap(d$orders, d$z), gap(d$visits, d$z)) / gap(d$took, d$z))
  fit <- ate(y ~ arm, d)
  expect_advice(compare_arms(fit, rbind(c(1, -1))), "columns named for arms",
                compare_arms(fit, rbind(c("2" = 1, "1" = -1)))$effects$estimate,
                diff(coef(fit)))
  expect_advice(plan_trial(effect = 1, pilot = ate(y ~ z * b, d)), "Fit the two arms",
                plan_trial(effect = 1, pilot = ate(y ~ z, d))$n,
                2 * power.t.test(delta = 1, sd = sd(resid(lm(y ~ z, d))), power = 0.8)$n, 0.03)
})

test_that("advice on learners works", {
  expect_advice(ate(y ~ z, d, wide, "ols"), "Use the learner \"lasso\"",
                near(ate(y ~ z, d, wide, "lasso", repeats = 1)), TRUE)
  expect_advice(ate(event ~ z, d[1:200, ], wide[1:200, ], learner_logistic(lambda = 0)),
                "Leave out `lambda`",
                near(ate(event ~ z, d[1:200, ], wide[1:200, ], "logistic", repeats = 1), 0.3), TRUE)
  expect_advice(ate(y ~ z, d, wide[, 1:150], "ols"), "Use fewer covariates",
                near(ate(y ~ z, d, wide[, 1:5], "ols")), TRUE)
  expect_advice(ate(y ~ z, d, ~ x, "logistic"), "Use another learner",
                near(ate(y ~ z, d, ~ x, "ols")), TRUE)
  expect_advice(ate(y ~ z, d, ~ x, learner_forest(mtry = 3)), "Lower it",
                near(ate(y ~ z, d, ~ x, learner_forest(mtry = 1), repeats = 1)), TRUE)
  expect_advice(ate(y ~ z, d[1:30, ], ~ x, "ols", folds = 20), "leave the choice to the default",
                near(ate(y ~ z, d[1:30, ], ~ x, "ols")), TRUE)
  expect_advice(ate(y ~ z, d, ~ x, learner_fixed(2)), "c(age = 0.2, weight = -1)",
                ate(y ~ z, d, ~ x, learner_fixed(c(x = 2))), gap(d$y - 2 * d$x, d$z))
  expect_advice(ate(y ~ z, d, ~ x, learner_fixed(list(c(x = 2), c(x = 1)))), "each for its arm",
                ate(y ~ z, d, ~ x, learner_fixed(list("0" = c(x = 2), "1" = c(x = 2)))),
                gap(d$y - 2 * d$x, d$z))
  slope <- coef(lm(event ~ x, d))[["x"]]
  expect_advice(ate(event ~ z, d, ~ x, learner_fixed(glm(event ~ x, binomial, d))),
                "Fit it with lm()", ate(event ~ z, d, ~ x, learner_fixed(lm(event ~ x, d))),
                gap(d$event - slope * d$x, d$z))
  expect_advice(randomization_test(y ~ z, d, ~ x, learner_fixed(c(x = 2), df = 1)),
                "Use another learner",
                randomization_test(y ~ z, d, ~ x, "ols", draws = 99)$tests$p.value, 0.01)
  d$later <- d$y + rnorm(400) + 2 * d$z
  expect_advice(ate(y ~ z, d, ~ x + later, "ols"), "Leave out any covariate that treatment could",
                near(ate(y ~ z, d, ~ x, "ols")), TRUE)
  expect_advice(ate(replace(y, 1, 1e4) ~ z, d), "Check that value", ate(y ~ z, d), plain)
  expect_advice(ate(y ~ z, d, as.matrix(data.frame(d$x, letters[d$site]))), "in a data frame",
                near(ate(y ~ z, d, data.frame(d$x, letters[d$site]), "ols")), TRUE)
})

test_that("advice on the checks of a trial works", {
  flags <- function(...) {
    checks <- check_trial(...)
    if (grepl("give", printed(checks))) message(gsub("\\s+", " ", printed(checks)))
    tidy(checks)$p.value[1]
  }
  expect_advice(flags(y ~ factor(z, 0:2), d), "give it a share of 0",
                flags(y ~ factor(z, 0:2), d, shares = c(1, 1, 0)), 1)
  lopsided <- d[d$z == 1 | d$id < 200, ]
  expect_advice(flags(y ~ z, lopsided), "If other shares were planned, give them",
                flags(y ~ z, lopsided, shares = c(1, 2)), 1)
})

test_that("advice in the 2017 functions and on the lasso's path works", {
  need_packages("glmnet")
  x <- wide[, 1:5]
  covers <- function(fit) abs(fit$tau - 1) < 3 * sqrt(fit$var)
  expect_advice(ate.glmnet(x, d$y, d$z + 1), "Recode it", covers(ate.glmnet(x, d$y, d$z)), TRUE)
  expect_advice(ate.glmnet(x, replace(d$y, 1, NA), d$z), "Leave that row out",
                covers(ate.glmnet(x[-1, ], d$y[-1], d$z[-1])), TRUE)
  expect_advice(ate.glmnet(x[1:30, ], d$y[1:30], d$z[1:30], nfolds = 12), "leave it to the default",
                covers(ate.glmnet(x[1:30, ], d$y[1:30], d$z[1:30])), TRUE)
  slopes <- function(fit, ...) as.vector(as.matrix(coef(fit, ...)))
  ours <- function(...) slopes(lasso_path(x, d$y, lambda = 0.1, thresh = 1e-14, ...))
  theirs <- function(...) {
    slopes(suppressWarnings(glmnet::glmnet(x, d$y, lambda = 0.1, thresh = 1e-14, ...)))
  }
  expect_advice(ours(exclude = function(...) 2), "Give the columns' numbers", ours(exclude = 2),
                theirs(exclude = 2), tolerance = 1e-6)
  expect_advice(ours(penalty.factor = rep(0, 5)), "Give at least one a positive",
                ours(penalty.factor = c(0, 0, 0, 0, 1)), theirs(penalty.factor = c(0, 0, 0, 0, 1)),
                tolerance = 1e-6)
  expect_advice(ours(maxit = 1), "Raise `maxit`", ours(maxit = 1e5), theirs(), tolerance = 1e-6)
  expect_advice(cv_lasso(x[1:9, ], d$y[1:9]), "Ask for fewer folds",
                max(cv_lasso(x[1:9, ], d$y[1:9], nfolds = 3)$lambda),
                max(glmnet::glmnet(x[1:9, ], d$y[1:9])$lambda))
  path <- lasso_path(x, d$y, lambda = 0.1, thresh = 1e-14)
  expect_advice(predict(path, replace(x, 1, NA)), "leave those rows out", predict(path, x[-1, ]),
                cbind(1, x[-1, ]) %*% theirs(), tolerance = 1e-6)
})
