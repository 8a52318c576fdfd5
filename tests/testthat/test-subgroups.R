set.seed(5)
d <- study_trial(TRUE)

test_that <- test_despite_design

test_that("with no covariates a subgroup's effect is that of the same call on its rows", {
  d$small.block <- paste(d$v, ave(d$w, d$v, d$w, FUN = seq_along) %/% 3)
  for (formula in c(y ~ w, ratio_of(orders, sessions) ~ w, of.took ~ took | w)) {
    for (options in list(list(), list(blocks = ~ v), list(clusters = ~ unit), list(weights = ~ k),
                         list(blocks = ~ small.block), list(blocks = ~ v, clusters = ~ unit))) {
      run <- function(data, ...) tidy(unwarned(do.call(ate, c(list(formula, data, ...), options))))
      each <- do.call(rbind, lapply(c(list(d), split(d, d$group), split(d, d$region)), run))
      expect_equal(run(d, subgroups = ~ group + region)[1:8], each[1:8], ignore_attr = TRUE)
    }
  }
})

test_that("subgroups leave the overall effect alone, and share in its gain", {
  for (learner in tuned_learners) {
    fit <- seeded(ate(y ~ w, d, study_covariates, learner, subgroups = ~ group))
    expect_equal(tidy(fit)[1, ], tidy(seeded(ate(y ~ w, d, study_covariates, learner))))
    expect_lt(max(fit$gain$variance.ratio), 0.85)
  }
  expect_equal(tidy(fit)$subgroup, c("overall", "group = a", "group = b", "group = small"))
})

test_that("a subgroup's estimate is the formula on its rows, with the whole trial's predictions", {
  fit <- ate(y ~ w, d, ~ x1, learner_fixed(c(x1 = 0.8)), subgroups = ~ x2 > 0)
  expect_equal(tidy(fit)[3, 2:8], tidy(ate(I(y - 0.8 * x1) ~ w, d[d$x2 > 0, ]))[2:8],
               ignore_attr = TRUE)
})

test_that("subgroups covary through the rows and clusters that they share", {
  d$half <- ave(d$w, d$unit, FUN = function(w) seq_along(w) %% 2)
  twice <- rbind(transform(d, copy = 1), transform(d, copy = 2))
  expect_equal(unname(cov2cor(vcov(ate(y ~ w, twice, clusters = unit, subgroups = copy)))),
               matrix(1, 3, 3))
  covariance <- vcov(ate(y ~ w, d, subgroups = ~ half + I(1 - half)))
  expect_equal(covariance[2, 3], 0)
  expect_equal(covariance[2, 5], covariance[2, 2])
})

test_that("the test of interaction is Welch's for two independent effects", {
  fit <- ate(y ~ w, d, subgroups = ~ region)
  parts <- c(tapply(d$y, d[c("w", "region")], var) / table(d[c("w", "region")]))
  freedom <- sum(parts)^2 / sum(parts^2 / (c(table(d[c("w", "region")])) - 1))
  statistic <- unname(diff(coef(fit)[2:3]))^2 / sum(parts)
  expect_equal(tidy(anova(fit))[2, 1:5],
               data.frame(term = "w:region", statistic, df = 1, den.df = freedom,
                          p.value = pf(statistic, 1, freedom, lower.tail = FALSE), row.names = 2L))
})

test_that("a subgroup that cannot be estimated gets NA and a note, and stops nothing", {
  d$kind <- replace(d$group, which(d$w == 1)[1:3], "treated only")
  d$kind[which(d$w == 0)[1]] <- NA
  d$event <- d$y > 5 & d$kind != "small"
  fit <- quietly(ate(event ~ w, d, study_covariates, subgroups = ~ kind, contrast = "ratio"))
  expect_equal(is.na(tidy(fit)$estimate), c(FALSE, FALSE, FALSE, TRUE, TRUE))
  expect_match(fit$notes, "kind = treated only: There is no estimate. Arm \"0\" has no unit",
               all = FALSE)
  expect_match(fit$notes, "kind = small: There is no estimate. A ratio", all = FALSE)
  expect_false(anyNA(vcov(fit)[1:3, 1:3]))
  expect_message(tests <- anova(fit), "Left out.*small")
  expect_equal(tests$df, c(1, 1))
  for (method in c("holm", "max_t")) {
    expect_equal(is.na(tidy(fit, adjust = method)$p.adjusted), is.na(coef(fit)), ignore_attr = TRUE)
  }
  expect_equal(is.na(coef(compare_arms(fit))), is.na(coef(fit)), ignore_attr = TRUE)
  quietly(expect_message(ate(y ~ w, d, subgroups = ~ kind), "`kind` is missing in 1 row"))
})

test_that("subgroups are read as terms, and what cannot be one is refused", {
  labels <- function(subgroups) tidy(ate(y ~ w, d, subgroups = subgroups))$subgroup[-1]
  expect_equal(labels(~ region:v), paste("region:v =", c("1:0", "1:1", "2:0", "2:1")))
  expect_length(labels(~ region * v), 8)
  expect_refusal(labels(~ x1), "Cut it into groups")
  expect_refusal(labels(~ I(y > 5)), "`subgroups` includes the outcome")
  expect_refusal(labels(~ w), "`subgroups` includes the treatment")
  expect_refusal(labels(~ .), "must name its columns")
  expect_refusal(labels(~ regoin), "Did you mean `region`")
})
