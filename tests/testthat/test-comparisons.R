need_packages("estimatr", "multcomp")
set.seed(6)
d <- study_trial(TRUE)
d$arm <- d$w + 2 * d$v

test_that <- test_despite_design

test_that("a factorial's effects are those of a regression on centred factors", {
  d$u <- ave(d$unit, d$arm, FUN = function(unit) match(unit, unique(unit))) > 6
  for (clusters in list(NULL, d$unit)) {
    peer <- estimatr::lm_robust(y ~ I(w - 0.5) * I(v - 0.5) * I(u - 0.5), d, clusters = clusters)
    fit <- quietly(ate(y ~ w * v * u, d, clusters = clusters))
    expect_equal(vcov(fit), vcov(peer)[-1, -1], ignore_attr = TRUE)
    expect_equal(unname(coef(fit)), unname(coef(peer)[-1]))
    if (!is.null(clusters)) expect_equal(tidy(fit)$df, unname(peer$df[-1]), tolerance = 0.05)
  }
  expect_named(coef(fit), c("w1", "v1", "uTRUE", "w1:v1", "w1:uTRUE", "v1:uTRUE", "w1:v1:uTRUE"))
})

test_that("a factor of several levels is compared with the reference that it is given", {
  fit <- ate(breaks ~ wool * tension, warpbreaks, control = list(tension = "H"))
  means <- tapply(warpbreaks$breaks, warpbreaks[c("wool", "tension")], mean)
  expect_equal(coef(fit)[c("woolB", "tensionM", "woolB:tensionL")],
               c(mean(means["B", ] - means["A", ]), mean(means[, "M"] - means[, "H"]),
                 diff(means[, "L"] - means[, "H"])), ignore_attr = TRUE)
  expect_equal(anova(fit)[c("term", "df")], ignore_attr = TRUE,
               data.frame(c("wool * tension", "wool", "tension", "wool:tension"), c(5, 1, 2, 2)))
  expect_equal(coef(update(fit, I(2 * .) ~ .)), 2 * coef(fit))
  expect_refusal(ate(breaks ~ wool * tension, warpbreaks, control = "H"), "must name a level")
  expect_refusal(ate(breaks ~ wool * tension, warpbreaks[-(1:9), ]),
                 "empty cell: no row has wool = A and tension = L")
})

test_that("a pair of arms is what a fit with another control gives", {
  d$set <- ave(d$arm, d$arm, FUN = seq_along)
  sets <- d[d$set <= 30, ]
  for (contrast in c("difference", "ratio", "lift")) {
    for (options in list(list(d), list(d, blocks = ~ group), list(d, clusters = ~ unit),
                         list(d, weights = ~ k), list(sets, blocks = ~ set))) {
      run <- function(...) quietly(do.call(ate, c(y ~ arm, options, contrast = contrast, ...)))
      expect_equal(tidy(compare_arms(run()))[c(1:3, 6), 2:8],
                   rbind(tidy(run()), tidy(run(control = 2))[3, ])[2:8], ignore_attr = TRUE)
    }
  }
})

test_that("contrasts are linear in the adjusted means, for each outcome", {
  fit <- seeded(ate(cbind(y, of.cells) ~ arm, d, study_covariates, "lasso"))
  weights <- rbind(all = c(-3, 1, 1, 1) / 3, c(0, 1, -1, 0))
  compared <- compare_arms(fit, weights)
  both <- diag(2) %x% weights
  expect_equal(unname(coef(compared)), drop(both %*% fit$arms$mean))
  expect_equal(unname(vcov(compared)), both %*% fit$arm.vcov %*% t(both))
  expect_equal(tidy(compared)$term[1:2], c("all", "contrast 2"))
  expect_equal(tidy(compare_arms(fit, c("2" = -1, "1" = 1)))[-1], tidy(compared)[c(2, 4), -1],
               ignore_attr = TRUE)
  expect_refusal(compare_arms(fit, c(1, 1, 0, 0)), "add to 0")
  expect_refusal(compare_arms(fit, c(1, -1)), "a column for each arm")
  expect_refusal(compare_arms(fit, c(1, -1, NA, 0)), "must be finite")
  expect_refusal(compare_arms(fit, "all"), "pairwise")
})

test_that("anova is Welch's, and for one effect its t test", {
  peer <- oneway.test(of.cells ~ arm, d)
  expect_equal(unlist(anova(ate(of.cells ~ arm, d))[2:5], use.names = FALSE),
               unname(c(peer$statistic, peer$parameter, peer$p.value)))
  fit <- seeded(ate(y ~ w, d, study_covariates, clusters = ~ unit, contrast = "ratio"))
  expect_equal(anova(fit)$p.value, tidy(fit)$p.value)
  expect_refusal(anova(fit, fit), "one fit")
})

test_that("max_t is multcomp's single step, and its intervals agree with its tests", {
  d$arm <- factor(d$arm)
  fit <- ate(idle ~ arm, d[!is.na(d$idle), ], conf.level = 0.9)
  ours <- tidy(fit, adjust = "max_t")
  peer <- seeded(multcomp::glht(fit))
  expect_equal(ours$p.adjusted, c(summary(peer)$test$pvalues), tolerance = 0.01, ignore_attr = TRUE)
  expect_equal(ours$conf.high, unname(confint(peer, level = 0.9)$confint[, "upr"]),
               tolerance = 0.005)
  k <- which.min(ours$p.adjusted)
  edge <- tidy(fit, adjust = "max_t", conf.level = 1 - ours$p.adjusted[k])[k, ]
  expect_lt(min(abs(c(edge$conf.low, edge$conf.high))), 1e-3 * edge$std.error)
  expect_equal(tidy(fit, adjust = "holm")[1:11],
               cbind(tidy(fit)[1:10], p.adjusted = p.adjust(tidy(fit)$p.value)))
  expect_refusal(tidy(fit, adjust = "tukey"), "`adjust` must be one of")
})

test_that("the engine's other adjustments are p.adjust's", {
  p <- c(seeded(runif(12))^3, NA, 0.02, 0.02)
  for (method in setdiff(p.adjust.methods, c("fdr", "none"))) {
    reply <- engine_call("adjust", list(method = method, p.value = p, vcov = c(diag(15)),
                                        apart = numeric(15), tails = 2, conf.level = 0.95))
    expect_equal(reply$p.adjusted, p.adjust(p, method))
  }
})

test_that("a result of version 2.0.0 can be compared and tested too", {
  stored <- readRDS(test_path("stored", "result-2.0.0.rds"))
  expect_equal(tidy(compare_arms(stored))[2:11], tidy(stored)[2:11])
  expect_equal(anova(stored)$p.value, tidy(stored, adjust = "max_t")$p.adjusted)
})

test_that("with clusters, an interaction and a pair of arms have estimatr's CR2 error", {
  e <- seeded(study_trial(clustered = TRUE))
  fit <- quietly(ate(of.cells ~ w * v, e, clusters = ~ unit))
  peer <- function(formula, rows) peer_figures(estimatr::lm_robust(formula, rows, clusters = unit))
  figures <- function(row) c(row$estimate, row$std.error)
  expect_equal(figures(tidy(fit)[3, ]), peer(of.cells ~ w * v, e))
  expect_equal(figures(tidy(compare_arms(fit))[6, ]), peer(of.cells ~ w, e[e$v == 1, ]))
  expect_equal(anova(fit)$p.value[4], tidy(fit)$p.value[3])
})

test_that("the family of an adjustment can be chosen", {
  fit <- ate(cbind(y, event) ~ z, coded_trial(), subgroups = ~ I(age > 60))
  plain <- tidy(fit)
  p <- plain$p.value
  holm <- function(family) tidy(fit, adjust = "holm", family = family)$p.adjusted
  only <- function(rows) replace(NA * p, rows, p.adjust(p[rows], "holm"))
  expect_equal(holm("all"), tidy(fit, adjust = "holm")$p.adjusted)
  expect_equal(holm("subgroups"), only(c(2, 3, 5, 6)))
  expect_equal(holm("overall"), only(c(1, 4)))
  expect_equal(holm(1:6 < 3), only(1:2))
  expect_equal(holm("outcome"), ave(p, plain$outcome, FUN = function(p) p.adjust(p, "holm")))
  # Two subgroups are independent, so the largest t gives Sidak's correction.
  pair <- tidy(fit, adjust = "max_t", family = 1:6 %in% 2:3)
  expect_equal(pair$p.adjusted[2:3], 1 - (1 - p[2:3])^2, tolerance = 0.01)
  expect_equal(pair$conf.low, replace(plain$conf.low, 2:3, confint(fit, 2:3, sqrt(0.95))[, 1]),
               tolerance = 0.01)
  expect_error(holm(c(TRUE, FALSE)), "each of the 6 effects")
})

test_that("weights without names are printed with the arms that they went to", {
  fit <- ate(weight ~ group, PlantGrowth, control = "trt2")
  compared <- compare_arms(fit, c(-1, 1, 0))
  expect_match(printed(compared), "\"trt2\" = -1, \"ctrl\" = 1, \"trt1\" = 0")
  expect_equal(effect_of(compared), with(PlantGrowth, mean(weight[1:10]) - mean(weight[21:30])))
})

test_that("where a block lacks an arm, comparing through the control is warned of", {
  set.seed(1)
  d <- data.frame(b = rep(1:2, each = 600), w = c(rep(0:2, 200), rep(0:1, 300)))
  d$y <- rnorm(1200) + (d$w > 0) * (d$b == 2)
  expect_warning(compare_arms(unwarned(ate(y ~ w, d, blocks = ~ b))), "one of the two as `control`")
  shared <- d[d$b == 1 & d$w > 0, ]
  expect_equal(coef(unwarned(ate(y ~ w, d, blocks = ~ b, control = 1)))[["w2"]],
               gap(shared$y, shared$w - 1))
})

test_that("so it is where a block lacks an arm only within a subgroup", {
  set.seed(1)
  d <- expand.grid(w = 0:2, b = 1:2, old = c(FALSE, TRUE), copy = 1:30)
  d <- d[!(d$old & d$b == 2 & d$w == 2), ]
  d$y <- rnorm(nrow(d)) + (d$w > 0) * (d$b == 2)
  analyse <- function(...) unwarned(ate(y ~ w, d, blocks = ~ b, ...))
  expect_silent(compare_arms(analyse()))
  fit <- analyse(subgroups = ~ old)
  expect_match(fit$notes, "old.*make one of them the control", all = FALSE)
  expect_warning(compare_arms(fit), "in a subgroup.*one of the two as `control`")
  shared <- d[d$old & d$b == 1 & d$w > 0, ]
  expect_equal(tail(coef(analyse(subgroups = ~ old, control = 1)), 1), gap(shared$y, shared$w - 1),
               ignore_attr = TRUE)
})

test_that("a block that has only the control leaves the arms comparable", {
  set.seed(1)
  d <- data.frame(b = rep(1:3, each = 60), w = c(rep(0:2, 40), rep(0, 60)), y = rnorm(180))
  compared <- expect_silent(compare_arms(unwarned(ate(y ~ w, d, blocks = ~ b))))
  shared <- d[d$w > 0, ]
  expect_equal(coef(compared)[[3]], gap(shared$y, shared$w - 1))
})

test_that("a factorial whose blocks lack a cell is told that its effects can be biased", {
  set.seed(1)
  d <- expand.grid(f = 0:1, g = 0:1, b = 1:2, copy = 1:20)
  d$y <- rnorm(nrow(d))
  notes <- function(rows) paste(unwarned(ate(y ~ f * g, rows, blocks = ~ b))$notes, collapse = " ")
  expect_false(grepl("biased", notes(d)))
  expect_match(notes(d[d$f + d$g + d$b < 4, ]), "lack a cell of the factorial.*can be biased")
})
