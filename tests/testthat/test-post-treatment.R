# Adjusting for something that treatment changed would remove the effect.
need_packages("survival")

test_that("no learner adjusts for the size of a cluster", {
  cgd <- survival::cgd
  rates <- with(cgd, tapply(status, treat, sum) / tapply(tstop - tstart, treat, sum))
  for (learner in c("auto", "forest", "boost", "ols", "lasso", "ridge", "stepwise")) {
    fit <- seeded(suppressMessages(ate(ratio_of(status, tstop - tstart) ~ treat, cgd, ~ age,
                                       learner, clusters = ~ id, contrast = "ratio")))
    expect_equal(coef(fit)[[1]], rates[[2]] / rates[[1]], tolerance = 0.2, label = learner)
  }
})

later_visit <- function(n = 3000, moved = 0.3) {
  d <- data.frame(id = seq_len(n), w = 0:1, age = rnorm(n), noise = rnorm(n))
  d$week4 <- rnorm(n) + moved * d$w
  transform(d, y = week4 + age + rnorm(n))
}

test_that("a covariate that treatment moved is named, and no saving is claimed", {
  d <- seeded(later_visit())
  for (learner in c("auto", "lasso", "forest")) {
    expect_warning(fit <- ate(y ~ w, d, ~ age + week4 + noise, learner),
                   "further than chance allows.*differ in \"week4\"\\. .*after treatment")
    expect_true(fit$shift$beyond.chance)
    expect_false(any(grepl("saved", capture.output(print(fit)))))
  }
  expect_output(print(summary(fit)), "Test of the adjusted against the unadjusted effect")
  expect_warning(ate(trial_moments(y ~ w, d, ~ age + week4, id = ~ id)), "differ in \"week4\"")
  d$other <- d$age + seeded(runif(3000))
  sparse <- learner_lasso(lambda.choice = "lambda.1se")
  expect_warning(both <- ate(cbind(y, other) ~ w, d, ~ week4 + age, sparse),
                 "For \"y\": Adjustment moved")
  expect_output(print(both), "y [^\n]* [?]\nother [^\n]*%\n")
  expect_silent(fit <- ate(y ~ w, d, ~ age + noise))
  expect_output(print(fit), "Adjustment saved")
})

test_that("with fixed slopes, the shift's test is the t test of the predictions", {
  d <- seeded(later_visit(200, 0))
  fit <- ate(y ~ w, d, ~ age, learner_fixed(c(age = 2)))
  expected <- t.test(2 * age ~ w, d)
  expect_equal(fit$shift$estimate, fit$effects$estimate - fit$unadjusted$estimate)
  expect_equal(c(fit$shift$statistic, fit$shift$p.value),
               c(expected$statistic[[1]], expected$p.value))
  # The small arm varies less, so the pooled variance is the larger.
  d <- transform(d, w = id <= 20, age = age / (1 + (id <= 20)))
  pooled <- weighted.mean(tapply(d$age, d$w, var), table(d$w))
  expect_equal(ate(y ~ w, d, ~ age, learner_fixed(c(age = 1)))$shift$std.error,
               sqrt(pooled * (1 / 20 + 1 / 180)))
})

test_that("clusters whose sizes differ by arm draw a warning, whose advice works", {
  set.seed(1)
  users <- data.frame(id = 1:600, w = 0:1, x = rnorm(600))
  users$count <- 1 + rpois(600, 1 + users$w)
  rows <- transform(users[rep(1:600, users$count), ], y = x + rnorm(sum(users$count)))
  expect_warning(by_rows <- ate(y ~ w, rows, clusters = ~ id),
                 "differ beyond chance.*ratio_of\\(total, count\\)")
  users$total <- c(rowsum(rows$y, rows$id))
  expect_equal(coef(expect_silent(ate(ratio_of(total, count) ~ w, users))), coef(by_rows))
  expect_silent(ate(ratio_of(total, count) ~ w, users, ~ x))
  expect_silent(ate(y ~ w, transform(rows, w = id <= 300), clusters = ~ id))
})
