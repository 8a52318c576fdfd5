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
