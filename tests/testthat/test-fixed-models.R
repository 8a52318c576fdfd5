# learner_fixed() from a model equals the adjustment by that model's own predictions.
d <- transform(frame_trial(), heavy = score > 0, grade = cut(age, 3, 1:3, ordered_result = TRUE))
pilot <- transform(frame_trial(90, 2), heavy = score > 0, grade = ordered(rep(1:3, 30)))

test_that("any terms of lm are taken as lm means them", {
  for (formula in c(y ~ age + heavy, y ~ relevel(site, "c") * age, y ~ grade + heavy:score,
                    y ~ poly(age, 2) + scale(score), y ~ age + offset(score))) {
    model <- lm(formula, pilot)
    expect_equal(figures(y ~ w, d, ~ age, learner_fixed(model)),
                 figures(y - predict(model, d) ~ w, d))
  }
})

test_that("a model with the treatment predicts each arm for every row", {
  model <- lm(y ~ w * (age + site), pilot)
  under <- vapply(0:1, function(arm) predict(model, transform(d, w = arm)), d$y)
  residuals <- d$y - under[cbind(seq_along(d$w), d$w + 1)]
  expected <- diff(colMeans(under)) + diff(tapply(residuals, d$w, mean))
  expect_equal(figures(y ~ w, d, ~ age, learner_fixed(model))[1], unname(expected))
  by_arm <- lapply(split(pilot, pilot$w), lm, formula = y ~ age + site)
  expect_equal(figures(y ~ w, d, ~ age, learner_fixed(by_arm)),
               figures(y ~ w, d, ~ age, learner_fixed(model)))
})

test_that("missing values are filled as they are for slopes given by name", {
  model <- lm(y ~ age + site, pilot)
  d$age[1:9] <- NA
  d$site[5:14] <- NA
  d$y[20] <- NA
  expect_equal(quietly(figures(y ~ w, d, ~ age + site, learner_fixed(model))),
               quietly(figures(y ~ w, d, ~ age + site, learner_fixed(coef(model)))))
})

test_that("a model that does not fit the outcome or the data is refused or named", {
  expect_refusal(learner_fixed(glm(y > 11 ~ age, binomial, pilot)), "logit link")
  expect_warning(ate(y ~ w, d, ~ age, learner_fixed(lm(log(y) ~ age, pilot))), "another scale")
  unseen <- learner_fixed(lm(y ~ site, pilot[pilot$site != "c", ]))
  expect_refusal(ate(y ~ w, d, ~ age, unseen), "does not apply to `data`.*new level")
  expect_refusal(ate(y ~ w, d, ~ age, learner_fixed(lm(age ~ log(y), pilot))), "the outcome, `y`")
})
