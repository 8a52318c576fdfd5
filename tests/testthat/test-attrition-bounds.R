d <- transform(frame_trial(2000), grade = pmin(6, pmax(0, round(y - 8))))
d[runif(2000) < 0.1 + 0.15 * d$w, c("y", "grade")] <- NA
bounds <- function(...) unlist(tidy(seeded(attrition_bounds(...)))[2:7], use.names = FALSE)

test_that("Manski's bounds are the extremes, with the interval of Imbens and Manski", {
  ends <- vapply(list(c(6, 0), c(0, 6)), function(filler) {
    contrast_of(ifelse(is.na(d$grade), filler[d$w + 1], d$grade), d$w)
  }, c(0, 0))
  found <- bounds(grade ~ w, d, c(0, 6), conf.level = 0.9)
  expect_equal(found[-(3:4)], c(t(ends)))
  # The oracle is normal, where the engine has 2,000 degrees of freedom.
  expect_equal(found[3:4], imbens_manski(ends[1, ], ends[2, ], 0.9), tolerance = 1e-4)
})

test_that("Lee's bounds trim whichever arm is seen more, and split ties", {
  for (outcome in c("y", "grade")) {
    for (arm in list(d$w, 1 - d$w)) {
      found <- bounds(y ~ arm, data.frame(y = d[[outcome]], arm))
      expect_equal(found[1:2], trimmed_bounds(d[[outcome]], arm))
    }
  }
  draws <- seeded(replicate(600, with(d[sample(2000, replace = TRUE), ], trimmed_bounds(y, w))))
  expect_equal(bounds(y ~ w, d)[5:6], apply(draws, 1, sd), tolerance = 0.06)
})

test_that("with nothing missing, both are the effect and its t interval", {
  expect_message(found <- bounds(age ~ w, d), "No outcome is missing")
  expect_equal(found[1:4], unlist(ate(age ~ w, d)$effects[c(2, 2, 7, 8)], use.names = FALSE))
})

test_that("outcomes, arms and subgroups have their own bounds, and covariates narrow them", {
  all <- tidy(attrition_bounds(cbind(y, grade) ~ site, d, subgroups = ~ w))
  own <- d[d$w == 1 & d$site != "b", ]
  expect_equal(unlist(all[12, 2:3], use.names = FALSE), trimmed_bounds(own$grade, own$site == "c"))
  expect_equal(unlist(all[12, c("term", "outcome", "subgroup")], use.names = FALSE),
               c("sitec", "grade", "w = 1"))
  expect_true(all(bounds(y ~ w, d, covariates = ~ age + score)[5:6] < 0.9 * bounds(y ~ w, d)[5:6]))
  filled <- transform(d, y = ifelse(is.na(grade), 6 - 6 * w, grade))
  expect_equal(bounds(grade ~ w, d, c(0, 6), blocks = ~ site, weights = ~ age)[c(1, 5)],
               figures(y ~ w, filled, blocks = ~ site, weights = ~ age))
  expect_match(printed(attrition_bounds(y ~ w, d)),
               paste0("Lee's bounds.*", sum(is.na(d$y[d$w == 1])), ' of 1,000 in arm "1"'))
})

test_that("bad input is refused", {
  expect_refusal(attrition_bounds(grade ~ w, d, c(0, 5)), "holds 6, which is outside its range")
  expect_refusal(attrition_bounds(grade ~ w, d, c(6, 0)), "the least value and then the most")
  expect_refusal(attrition_bounds(grade ~ w, d, 6), "`range` must be")
  expect_refusal(attrition_bounds(quantile_of(y, 0.5) ~ w, d), "not supported for a quantile")
  expect_refusal(attrition_bounds(y ~ w * smoker, d), "not supported for a factorial")
  lost <- transform(d, grade = replace(grade, w == 1, NA))
  expect_advice(attrition_bounds(grade ~ w, lost), "Only bounds from the outcome's range",
                bounds(grade ~ w, lost, c(0, 6))[1],
                -mean(replace(d$grade, is.na(d$grade), 6)[d$w == 0]))
})

test_that("with few events the interval is no shorter than the score method's", {
  sparse <- data.frame(w = rep(1:0, c(30, 150)), y = rep(0:1, c(171, 9)))
  score <- c(confint(unwarned(ate(y ~ w, sparse))))
  for (range in list(NULL, 0:1)) {
    found <- c(confint(unwarned(attrition_bounds(y ~ w, sparse, range))))
    expect_true(all(c(-1, 1) * (found - score) > 0 & abs(found - score) < 0.03))
  }
})
