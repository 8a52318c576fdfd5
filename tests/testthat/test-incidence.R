need_packages("survival")
Surv <- survival::Surv # nolint: object_name_linter.
pbc <- transform(subset(survival::pbc, !is.na(trt)), w = 2 - trt, months = ceiling(time / 30),
                 cause = factor(status, 0:2, c("censored", "transplant", "death")))

aalen_johansen <- function(state, data = pbc, ...) {
  curves <- summary(survival::survfit(Surv(months, cause) ~ w, data, ...), times = 80)
  list(mean = curves$pstate[, state], std.error = curves$std.err[, state])
}

test_that("each cause's incidence and its standard error are survfit's", {
  for (state in 2:3) {
    event <- levels(pbc$cause)[state]
    arms <- ate(incidence_at(Surv(months, cause), 80, event) ~ w, pbc)$arms
    peer <- aalen_johansen(state)
    expect_equal(arms$mean, peer$mean)
    expect_equal(arms$std.error * sqrt(1 - 1 / arms$n), peer$std.error)
  }
  weighted <- summary(survival::survfit(Surv(months, cause) ~ w, pbc, weights = age), times = 80)
  expect_equal(ate(incidence_at(Surv(months, cause), 80, "death") ~ w, pbc,
                   weights = ~ age)$arms$mean, weighted$pstate[, 3])
})

test_that("with one kind of event it is one less the survival, adjusted or modelled", {
  for (missing in c("drop", "model")) {
    fit <- function(formula) quietly(figures(formula, pbc, ~ age + bili, "ols", missing = missing))
    expect_equal(fit(incidence_at(Surv(time, status > 0), 1826) ~ w),
                 fit(survival_at(Surv(time, status > 0), 1826) ~ w) * c(-1, 1))
  }
})

test_that("causes may be numbers, text, or a Surv column, and the result says how they were read", {
  right <- diff(aalen_johansen(3)$mean)
  pbc$both <- Surv(pbc$months, pbc$cause)
  pbc$text <- c("alive", "transplant", "dead")[pbc$status + 1]
  for (formula in c(incidence_at(Surv(months, status), 80, 2) ~ w,
                    incidence_at(both, 80, "death") ~ w,
                    incidence_at(Surv(months, text), 80, "dead") ~ w)) {
    fit <- quietly(ate(formula, pbc))
    expect_equal(effect_of(fit), right)
  }
  expect_match(printed(fit), 'text = "dead", with "transplant" competing and "alive" as censoring')
  # A level that no row has is still the first.
  ended <- pbc[pbc$status > 0, ]
  expect_equal(effect_of(ate(incidence_at(Surv(months, cause), 80, "death") ~ w, ended)),
               gap(ended$status == 2 & ended$months <= 80, ended$w))
})

test_that("a cause that could be misread is refused, with advice that works", {
  right <- diff(aalen_johansen(3)$mean)
  death <- function(data) ate(incidence_at(Surv(months, cause), 80, event = "death") ~ w, data)
  expect_advice(ate(incidence_at(Surv(months, cause), 80) ~ w, pbc), 'as in event = "death"',
                death(pbc), right)
  expect_refusal(ate(incidence_at(Surv(months, cause), 80, "censored") ~ w, pbc), "is censoring")
  shuffled <- transform(pbc, cause = relevel(cause, "transplant"))
  expect_advice(death(shuffled), 'factor(cause, c("censored", "transplant", "death"))',
                death(transform(shuffled, cause = factor(cause, levels(pbc$cause)))), right)
  ended <- pbc[pbc$status > 0, ]
  expect_advice(ate(incidence_at(Surv(months, status), 80, 2) ~ w, ended),
                "factor(status, c(0, 1, 2))",
                ate(incidence_at(Surv(months, factor(status, c(0, 1, 2))), 80, 2) ~ w, ended),
                death(ended))
  expect_refusal(ate(incidence_at(Surv(months, status), 80) ~ w, ended), "with 0 for censoring")
  named <- function(...) transform(pbc, cause = factor(c(...)[status + 1]))
  expect_refusal(death(named("lost", "relapse", "death")), 'If "lost" is censoring')
  expect_refusal(death(named("censored", "alive with relapse", "death")), 'If "censored" is cens')
  expect_advice(death(transform(ended, cause = factor(as.character(cause)))),
                'factor(cause, c("censored", "death", "transplant"))', death(ended),
                gap(ended$status == 2 & ended$months <= 80, ended$w))
  expect_refusal(ate(incidence_at(Surv(months, cause), 900, "death") ~ w, pbc), "beyond the follow")
})

test_that("a rare cause gets the score interval", {
  fit <- unwarned(ate(incidence_at(Surv(months, cause), 30, "transplant") ~ w, pbc))
  expect_match(printed(fit), "score method")
  expect_true(fit$effects$conf.low < 0 && fit$effects$conf.high > 0)
})

test_that("a time that is missing is not pointed to a model that would refuse it", {
  pbc$months[1:40] <- NA
  said <- capture_messages(ate(incidence_at(Surv(months, cause), 80, "death") ~ w, pbc, ~ age))
  expect_match(said[1], "^Dropped 40 rows[^`]*`[^`]*`[^`]*$")
})

test_that("`censored` names what is censoring, and what was assumed without it is said", {
  right <- diff(aalen_johansen(3)$mean)
  ends <- function(...) c(...)[ifelse(pbc$status == 0 & pbc$w == 1, 4, pbc$status + 1)]
  death <- function(end, ...) {
    ate(eval(bquote(incidence_at(Surv(months, end), 80, ..(list(...))) ~ w, splice = TRUE)), pbc)
  }
  lost <- factor(ends("alive", "transplant", "death", "lost to follow-up"))
  expect_advice(death(lost, "death"), 'censored = c("alive", "lost to follow-up")',
                death(lost, "death", c("alive", "lost to follow-up")), right)
  words <- c("am Leben", "Organ", "Tod", "verzogen")
  foreign <- factor(ends(words), words)
  expect_advice(death(foreign, "Tod"), "as censoring",
                death(foreign, "Tod", c("am Leben", "verzogen")), right)
  expect_equal(effect_of(death(ends(9, 1, 0, 8), 0, 8:9)), right)
  blank <- ends("", "transplant", "death", "")
  expect_advice(death(blank, "death"), "censored = NA", death(blank, "death", NA), right)
  expect_silent(death(pbc$cause, "Death"))
  expect_refusal(death(lost, "death", "gone"), "`censored` has \"gone\"")
})
