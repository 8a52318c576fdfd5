# The effect is 1 at every visit. Those who did badly at their last visit leave the treated arm, and
# those who did well leave the control.
visits_trial <- function(n, curved = FALSE, seed = 1) {
  set.seed(seed)
  d <- data.frame(w = rep(0:1, n / 2), x = rnorm(n), group = rep(1:2, each = n / 2))
  d$v1 <- d$w + d$x + rnorm(n)
  d$v2 <- d$v1 + rnorm(n)
  d$v3 <- d$v2 + rnorm(n) + curved * ((d$v2 - d$w)^2 - 3)
  leaves <- function(visit) runif(n) < plogis(-1.7 + (0.5 - d$w) * (visit - d$w))
  early <- leaves(d$v1)
  late <- early | leaves(d$v2)
  transform(d, whole = v3, v2 = replace(v2, early | !late & runif(n) < 0.02, NA),
            v3 = replace(v3, late, NA))
}

weeks <- cbind(v1, v2, v3) ~ w
dropout <- function(d, ...) seeded(ate(weeks, d, ..., missing = "dropout"))
last <- function(table) unlist(utils::tail(table, 1)[c("estimate", "std.error")], FALSE, FALSE)

test_that <- test_despite_design

test_that("it is sequential AIPW, and the unadjusted effect is of the complete cases", {
  d <- visits_trial(4000)
  values <- unsplit(lapply(split(d, d$w), function(arm) {
    dropout_values(as.matrix(arm[c("v1", "v2", "v3")]), arm$x)
  }), d$w)
  fit <- dropout(d, ~ x, "none")
  # A weak prior and calibrated weights are all that set the engine's models apart.
  expect_equal(last(fit$effects), contrast_of(values, d$w), tolerance = 0.003)
  expect_equal(last(fit$unadjusted)[1], gap(d$v3, d$w))
  expect_gt(abs(last(fit$unadjusted)[1] - 1), 5 * last(fit$effects)[2])
  expect_equal(fit$effects$estimate[1], gap(d$v1, d$w))
  expect_equal(fit$modelled, colSums(is.na(d[c("v1", "v2", "v3")])))
  expect_match(printed(fit), "Dropout was modelled in 0 to")
})

test_that("with few leavers it is the sequential regression, with that estimator's variance", {
  d <- transform(visits_trial(60), v2 = v1 + cos(1:60), v3 = whole)
  d$v3[order(-d$v2 * d$w)[1:4]] <- NA
  treated <- d[d$w == 1, ]
  model <- lm(v3 ~ v1 + v2, treated)
  fitted <- predict(model, treated)
  arms <- utils::tail(dropout(d)$arms, 1)
  expect_equal(arms$mean, mean(fitted))
  design <- cbind(1, treated$v1, treated$v2)
  weights <- design %*% (vcov(model) / sigma(model)^2) %*% colSums(design)
  values <- fitted + ifelse(is.na(treated$v3), 0, weights * (treated$v3 - fitted))
  expect_equal(arms$std.error, sd(values) / sqrt(30))
})

test_that("it is right where the outcome's model is wrong, without covariates, and with many", {
  d <- visits_trial(30000, curved = TRUE)
  fit <- last(unwarned(dropout(d))$effects)
  expect_lt(abs(fit[1] - gap(d$whole, d$w)), 2.5 * fit[2])
  d <- visits_trial(400)
  noise <- cbind(d$x, matrix(rnorm(400 * 300), 400))
  expect_message(wide <- dropout(d, noise, "lasso"), "through the lasso's predictions")
  expect_equal(last(wide$effects), last(dropout(d, ~ x, "ols")$effects), tolerance = 0.1)
})

test_that("a subgroup has models of its own, and a visit's result ignores later visits", {
  d <- visits_trial(600)
  fit <- dropout(d, ~ x, "none", subgroups = ~ group)
  expect_equal(last(fit$effects), last(dropout(d[d$group == 2, ], ~ x, "none")$effects))
  expect_equal(last(fit$effects[4, ]),
               last(ate(cbind(v1, v2) ~ w, d, ~ x, "none", missing = "dropout")$effects))
  expect_equal(last(dropout(transform(d, v3 = v3 + 1e9), ~ x, "none")$effects),
               last(fit$effects[7, ]), tolerance = 1e-6)
})

test_that("weights enter the models as repeated rows would", {
  d <- transform(visits_trial(3000), k = 1 + (v1 > 0))
  expect_equal(coef(dropout(d, ~ x, "none", weights = ~ k)),
               coef(dropout(d[rep(1:3000, d$k), ], ~ x, "none")), tolerance = 1e-3)
})

test_that("bad input is refused, and visits out of order are warned of", {
  d <- visits_trial(200)
  expect_advice(dropout(transform(d, v2 = NA)), 'Nobody in arm "0" attended the visit `v2`',
                length(coef(ate(cbind(v1, v3) ~ w, d, missing = "dropout"))), 2)
  expect_advice(ate(v3 ~ w, d, missing = "dropout"), "two or more visits",
                dropout(d)$outcome, c("v1", "v2", "v3"))
  expect_warning(ate(cbind(v3, v2, v1) ~ w, d, missing = "dropout"), "in time order")
  expect_refusal(ate(cbind(v1, quantile_of(v2, 0.5)) ~ w, d, missing = "dropout"), "a quantile")
  expect_refusal(ate(cbind(v1, v2) ~ group | w, d, missing = "dropout"), "on compliers")
  expect_refusal(ate(cbind(v1 > 0, v2 > 0) ~ w, d, ~ x, "logistic", missing = "dropout"),
                 "not supported with a model of dropout")
  expect_message(dropout(d[1:16, ], ~ x + group + sin(x), "none"), "Too few rows stayed")
})

test_that("small blocks stand for their own leavers, and pairs are told that they cannot", {
  set.seed(3)
  d <- data.frame(pair = rep(1:2000, each = 2), w = 0:1, v1 = rnorm(4000),
                  level = rep(1:4, each = 1000))
  d$v2 <- replace(d$v1 + 2 * d$level + rnorm(4000), runif(4000) < 0.15 * d$w * d$level, NA)
  fit <- function(blocks) ate(cbind(v1, v2) ~ w, d, blocks = blocks, missing = "dropout")
  found <- last(quietly(fit(~ I((pair - 1) %/% 8)))$effects)
  expect_lt(abs(found[1]), 2 * found[2])
  expect_equal(found[2], last(fit(~ level)$effects)[2], tolerance = 0.15)
  expect_message(fit(~ pair), "blocks have too few outcomes seen")
})
