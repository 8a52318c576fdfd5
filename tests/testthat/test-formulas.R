# A formula is understood before it is evaluated, and an error names its true cause.
need_packages("survival")
d <- frame_trial(240)
d$school <- 2 * rep_len(1:6, 240) + d$w
d$class <- 10 * d$school + d$smoker

test_that <- test_despite_design

test_that("other packages' ways to write groups have their usual meaning", {
  blocked <- figures(y ~ w, d, blocks = ~ site)
  expect_equal(figures(y ~ w, d, blocks = ~ 1 | site), blocked)
  expect_equal(figures(y ~ w, d, blocks = ~ strata(site)), blocked)
  expect_equal(figures(y ~ w, d, blocks = site), blocked)
  expect_equal(figures(y ~ w, d, blocks = d$site), blocked)
  expect_equal(with(d, figures(y ~ w, blocks = ~ site)), blocked)
  expect_equal(figures(y ~ w, d, blocks = ~ site / smoker),
               figures(y ~ w, d, blocks = ~ paste(site, smoker)))
  clustered <- figures(y ~ w, d, clusters = ~ school)
  expect_equal(figures(y ~ w, d, clusters = ~ cluster(school)), clustered)
  expect_equal(figures(y ~ w, d, clusters = school), clustered)
  given <- ~ school
  expect_equal(figures(y ~ w, d, clusters = given), clustered)
})

test_that("what has no meaning here is refused with our way to write it", {
  expect_refusal(ate(y ~ w, d, ~ age + (1 | school)), "`clusters = ~ school`")
  expect_refusal(ate(y ~ w, d, ~ age | site), "`blocks = ~ site`")
  expect_refusal(ate(y ~ w | site, d), "`blocks = ~ site`")
  expect_refusal(ate(y ~ w %in% site, d), "nests the treatment")
  expect_refusal(ate(y | age ~ w, d), "only two events")
  expect_refusal(ate(y ~ w, d, ~ age + offset(score)), "offset")
  expect_refusal(ate(y ~ w, d, ~ age + survival::cluster(school)), "Give clusters as")
  expect_refusal(ate(y ~ w, d, ~ age + strata(site)), "Give strata as")
  expect_refusal(ate(y ~ w, d, clusters = ~ school + class), "write ~ school:class")
  expect_refusal(ate(y ~ w, d, clusters = ~ school / class), "write ~ school:class")
  expect_refusal(ate(y ~ w, d, blocks = ~ site - smoker), "no `-`")
  expect_refusal(ate(y ~ w, d, blocks = ~ site | smoker), "not supported")
  expect_refusal(ate(y ~ w, d, age + score), "`covariates = ~ a \\+ b`")
  expect_warning(ate(y ~ w, d, ~ age - score, "ols"), "has no effect")
  expect_warning(ate(y ~ w, d, ~ age^2, "ols"), "has no effect")
})

test_that("a logical OR of two events, and one inside I(), are what they say", {
  d$either <- d$smoker | d$y > 12
  expect_equal(figures(smoker | y > 12 ~ w, d), figures(either ~ w, d))
  d$either <- d$smoker | d$age > 55
  expect_equal(figures(y ~ w, d, ~ I(smoker | age > 55), "ols"), figures(y ~ w, d, ~ either, "ols"))
})

test_that("an interaction has the columns that model.matrix gives it", {
  for (term in c(~ age:site, ~ site:factor(smoker), ~ poly(age, 2):site)) {
    dense <- stats::model.matrix(stats::update(term, ~ . + 0), d)
    expect_equal(figures(y ~ w, d, term, "ols"), figures(y ~ w, d, dense, "ols"))
  }
})

test_that("an error names the cell, term or column at fault", {
  degree <- 2
  expect_refusal(ate(y ~ w, replace(d, "age", list(replace(d$age, 3, NA))), ~ poly(age, degree)),
                 "^`poly\\(age, degree\\)` could not be computed")
  d$text <- replace(format(d$y), 150, "lost")
  expect_refusal(ate(text ~ w, d), "row 150 holds \"lost\"")
  expect_refusal(ate(y ~ w, d, ~ Score), "no column `Score`. Did you mean `score`\\? Its columns")
  expect_refusal(ate(y ~ w, d, ~ . - agee), "`agee` to leave out")
  expect_refusal(ate(y ~ w, data.frame("y;w" = "1;0", check.names = FALSE)), "wrong separator")
  expect_refusal(ate(survival::Surv(time, status == 2) ~ trt, survival::pbc), "censored time")
})

test_that("no count and no damage gives a Java exception", {
  most <- .Machine$integer.max
  X <- as.matrix(d[c("age", "score")])
  expect_refusal(ate(y ~ w, d, X, "lasso", repeats = most), "repeats")
  expect_refusal(ate(y ~ w, d, X, "lasso", folds = most), "folds")
  expect_refusal(ate(y ~ w, d, X, learner_forest(ntree = most)), "ntree")
  expect_refusal(ate(y ~ w, d, X, learner_boost(max.rounds = most)), "max.rounds")
  expect_refusal(lasso_path(X, d$y, nlambda = most), "nlambda")
  expect_refusal(trial_moments(y ~ w, d, X, id = seq_len(240), folds = most), "folds")
  expect_finite(ate(y ~ w, d, X, learner_stepwise(most)))
  expect_finite(ate(y ~ w, d, X, learner_forest(ntree = 50, nodesize = most)))

  summary <- trial_moments(y ~ w, d, ~ age + site, id = seq_len(240))
  for (field in c("format", "bytes", "rows", "roles", "arm.values", "dropped")) {
    expect_refusal(ate(replace(summary, field, list(NULL))), "damaged")
  }
  for (length in c(0, 3, 40, length(summary$bytes) - 1)) {
    expect_refusal(ate(replace(summary, "bytes", list(summary$bytes[seq_len(length)]))), "summary")
  }
})

test_that("a comparison that swallows its neighbours is refused, with what was meant", {
  e <- coded_trial()
  meant <- c("site + age > 60" = "site + I(age > 60)", "age > 60 + site" = "I(age > 60) + site",
             "site:age >= 60" = "site:I(age >= 60)", "!event + site" = "I(!event) + site",
             "x + event & age > 60" = "x + I(event & age > 60)", "1 + age > 60" = "1 + I(age > 60)",
             "site * age > 60 + x" = "site * I(age > 60) + x")
  for (written in names(meant)) {
    for (argument in c("blocks", "clusters", "subgroups", "covariates")) {
      arguments <- setNames(list(y ~ z, e, reformulate(written)), c("formula", "data", argument))
      expect_error(do.call(ate, arguments), paste0("write ", meant[[written]], ","), fixed = TRUE)
    }
  }
  expect_refusal(ate(y ~ z + age > 60, e), "single term")
  for (blocks in c(~ age > 60, ~ (site + age) > 60, ~ age > 2 * site + 50, ~ age - site > 55,
                   ~ age > mean(age) + sd(age), ~ (site + age > 60))) {
    expect_equal(effect_of(ate(y ~ z, e, blocks = blocks)),
                 blocked_gap(e$y, e$z, eval(blocks[[2]], e)))
  }
})

test_that("one column of a matrix may be the outcome, and another a covariate", {
  e <- coded_trial()
  m <- cbind(y = e$y, x = e$x)
  w <- e$z
  right <- figures(y ~ z, e, ~ x, "ols")
  expect_equal(figures(m[, 1] ~ w, covariates = ~ m[, 2], learner = "ols"), right)
  expect_equal(figures(m[, "y"] ~ w, covariates = ~ m[, "x"], learner = "ols"), right)
  expect_refusal(ate(m[, 1] ~ w, covariates = ~ m[, 1]), "includes the outcome")
  expect_refusal(ate(m[, 1] ~ w, covariates = ~ m), "includes the outcome")
})
