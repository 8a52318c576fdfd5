d <- transform(frame_trial(300), grade = cut(y, c(-Inf, 9:12, Inf), ordered_result = TRUE))
d$rank <- as.integer(d$grade)

test_that <- test_despite_design

test_that("it is Wilcoxon's statistic over the pairs, with DeLong's error and a logit interval", {
  fit <- ate(win_probability(grade) ~ w, d)
  wins <- wilcox.test(d$rank[d$w == 1], d$rank[d$w == 0])$statistic[[1]] / 150^2
  error <- contrast_of(win_values(d$rank, d$w), d$w)[2]
  expect_equal(c(fit$effects$estimate, fit$effects$std.error), c(wins, error))
  limits <- function(level) {
    qlogis(wins) + qt((1 + c(-1, 1) * level) / 2, fit$effects$df) * error / (wins * (1 - wins))
  }
  expect_equal(c(fit$effects$conf.low, fit$effects$conf.high), plogis(limits(0.95)))
  expect_equal(c(confint(fit, level = 0.8)), plogis(limits(0.8)))
  odds <- ate(win_probability(rank) ~ w, d, contrast = "odds_ratio")
  expect_equal(c(effect_of(odds), confint(odds)), exp(c(qlogis(wins), limits(0.95))))
  expect_equal(odds$effects[c("p.value", "scale")],
               data.frame(p.value = fit$effects$p.value, scale = "win_odds"))
  expect_match(printed(fit), 'Win probability of grade by w.*from "\\(-Inf,9\\]" up to')
})

test_that("adjustment is that of the placements, and the randomization test that of the ranks", {
  d$value <- win_values(d$y, d$w)
  expect_equal(figures(win_probability(y) ~ w, d, ~ age + score, "ols"),
               figures(value ~ w, d, ~ age + score, "ols"))
  test <- function(formula) tidy(seeded(randomization_test(formula, d, ~ age, "ols")))[3:4]
  expect_equal(test(win_probability(grade) ~ w), test(rank(rank) ~ w))
})

test_that("weights and unequal shares weigh every pair", {
  d <- d[d$w == 0 | d$site != "b" | d$smoker == 1, ]
  weighed <- function(k) {
    pairs <- outer(k * d$w, k * (1 - d$w))
    sum(pairs * (sign(outer(d$rank, d$rank, "-")) + 1) / 2) / sum(pairs)
  }
  expect_equal(effect_of(ate(win_probability(rank) ~ w, d, weights = ~ age)), weighed(d$age))
  expect_equal(effect_of(ate(win_probability(rank) ~ w, d, blocks = ~ site)),
               weighed(ave(d$w, d$site, FUN = length) / ave(d$w, d$site, d$w, FUN = length)))
})

test_that("each arm meets the control alone, and other comparisons are refused", {
  fit <- ate(win_probability(y) ~ site, d)
  alone <- ate(win_probability(y) ~ site, droplevels(d[d$site != "b", ]))
  expect_equal(fit$effects[2, 1:8], alone$effects[1:8], ignore_attr = TRUE)
  expect_lt(anova(fit)$p.value, 0.01)
  expect_advice(compare_arms(fit), "with one of the two as the control",
                coef(ate(win_probability(y) ~ site, d, control = "b"))[["sitec"]],
                mean(outer(d$y[d$site == "c"], d$y[d$site == "b"], ">")))
  expect_advice(ate(win_probability(y) ~ w * smoker, d), "the others as blocks",
                effect_of(ate(win_probability(y) ~ w, d, blocks = ~ smoker)),
                effect_of(ate(win_probability(y) ~ w, d)), tolerance = 0.03)
  expect_refusal(ate(win_probability(y) ~ w, d, contrast = "ratio"), "for the win odds")
})

test_that("arms that do not overlap get an estimate of 1, and a conservative interval", {
  apart <- data.frame(w = rep(0:1, c(12, 8)), y = 1:20, x = sin(1:20))
  expect_message(fit <- seeded(ate(win_probability(y) ~ w, apart, ~ x)), "do not overlap")
  expect_equal(unlist(fit$effects[c("estimate", "conf.low", "conf.high")], use.names = FALSE),
               c(1, suppressWarnings(prop.test(8, 8, correct = FALSE))$conf.int))
  expect_equal(c(confint(quietly(ate(win_probability(-y) ~ w, apart)), level = 0.9)),
               c(0, 1 - 8 / (8 + qnorm(0.95)^2)))
  expect_warning(same <- ate(win_probability(0 * y) ~ w, apart), "constant")
  expect_equal(effect_of(same), 0.5)
})

test_that("labels with no order are refused, with advice that works", {
  d$size <- c("small", "medium", "large")[findInterval(d$y, c(10, 12)) + 1]
  right <- ate(win_probability(findInterval(y, c(10, 12))) ~ w, d)
  for (column in list(d$size, factor(d$size))) {
    expect_advice(ate(win_probability(column) ~ w, d), "from the lowest to the highest",
                  ate(win_probability(ordered(column, c("small", "medium", "large"))) ~ w, d),
                  right)
  }
  expect_advice(ate(grade ~ w, d), "win_probability(grade)", ate(win_probability(grade) ~ w, d),
                mean(win_values(d$rank, d$w)[d$w == 1]))
})

test_that("a model of missing outcomes removes the bias of the complete cases", {
  set.seed(1)
  big <- data.frame(w = rep(0:1, 10000), x = rnorm(20000), g = rep(1:2, each = 10000))
  big$y <- big$x + 0.5 * big$w + rnorm(20000, sd = 0.5)
  formula <- cbind(win_probability(y), quantile_of(y, 0.8)) ~ w
  whole <- ate(formula, big, ~ x, "ols", subgroups = ~ g)
  big$y[runif(20000) < plogis((2 * big$w - 1) * big$x - 1)] <- NA
  fit <- unwarned(ate(formula, big, ~ x, "ols", subgroups = ~ g, missing = "model"))
  expect_lt(max(abs(coef(fit) - coef(whole)) / fit$effects$std.error), 2.5)
  expect_gt(min(abs(fit$unadjusted$estimate - coef(whole)) / fit$effects$std.error), 8)
})

test_that("a minus sign reverses an ordered factor, and an outcome of two labels", {
  expect_equal(figures(win_probability(-grade) ~ w, d), figures(win_probability(-rank) ~ w, d))
  d$high <- d$rank > median(d$rank)
  d$answer <- ifelse(d$high, "yes", "no")
  expect_equal(figures(win_probability(-answer) ~ w, d), figures(win_probability(!high) ~ w, d))
})

test_that("the outcome is evaluated once", {
  calls <- 0
  counted <- function(y) {
    calls <<- calls + 1
    y
  }
  quietly(ate(win_probability(counted(rank)) ~ w, d))
  expect_equal(calls, 1)
})

test_that("with few events in a binary outcome, the variance is that of the pooled share", {
  for (events in list(c(0, 9), c(8, 2), c(6, 1))) {
    n <- if (events[1] == 0) c(30, 150) else c(8, 8)
    binary <- data.frame(w = rep(1:0, n), y = rep(c(1, 0, 1, 0), rbind(events, n - events)))
    share <- events / n
    pooled <- sum(events) / sum(n)
    variance <- sum(pooled * (1 - pooled) / n + share * (1 - share) * (1 / (n - 1) - 1 / n))
    found <- unwarned(ate(win_probability(y) ~ w, binary))$effects
    on_logit <- with(found, qlogis(estimate) * estimate * (1 - estimate) / std.error)
    both <- c((share[1] - share[2]) / sqrt(variance), on_logit)
    expect_equal(found$statistic, both[which.min(abs(both))])
  }
})

test_that("an arm that is mostly one value gets an interval for what it has not shown", {
  sparse <- data.frame(w = rep(1:0, c(30, 150)), y = c(rep(0, 30), rep(0:3, c(141, 3, 3, 3))))
  fit <- unwarned(ate(win_probability(y) ~ w, sparse))
  expect_equal(tidy(fit, null = confint(fit, level = 0.8)[2])$p.value, 0.2)
  expect_equal(c(confint(unwarned(ate(win_probability(-y) ~ w, sparse)))), 1 - rev(confint(fit)))
  expect_match(printed(fit), "Most of an arm has one value")
  rejected <- seeded(replicate(300, {
    sparse$y <- rbinom(180, 1, 0.06) * sample(3, 180, TRUE)
    unwarned(ate(win_probability(y) ~ w, sparse))$effects$p.value < 0.05
  }))
  expect_lt(mean(rejected), 0.07)
})
