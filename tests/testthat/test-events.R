# Which value means that it happened: for outcomes, take-up and statuses.
need_packages("haven", "survival")
d <- coded_trial()
labelled <- haven::labelled
wald <- gap(d$y, d$z) / gap(d$took, d$z)
alive <- survival_gap(d$time, d$status, d$z, 60)
surviving <- function(state, ...) {
  ate(survival_at(Surv(time, state), 60) ~ z, cbind(d, state = I(state)), ...)
}

test_that("take-up is read by its words, however they are stored", {
  pairs <- list(c("untreated", "treated"), c("placebo", "drug"), c("No", "Yes"),
                c("not vaccinated", "vaccinated"), c("usual care", "surgery"), c("none", "any"),
                c("Non-attender", "Attender"), c("refused", "received"))
  for (words in pairs) {
    codings <- list(words[d$took + 1], factor(words[d$took + 1], rev(words)),
                    labelled(2 - d$took, setNames(2:1, words)))
    for (got in codings) {
      d$got <- got
      fit <- expect_silent(ate(y ~ got | z, d))
      expect_equal(effect_of(fit), wald, label = words[2])
      expect_match(printed(fit), paste0("got = \"", words[2], "\""))
    }
  }
})

test_that("take-up in the codes of the arms follows the control", {
  e <- transform(d, got = 2 - took, arm = 2 - z)
  fit <- expect_silent(ate(y ~ got | arm, e, control = 2))
  expect_equal(effect_of(fit), wald)
  expect_match(printed(fit), "got = \"1\"")
  expect_equal(effect_of(ate(y ~ I(10 * took) | I(10 * z), d)), wald / 10)
})

test_that("a negative first stage draws a warning", {
  expect_warning(fit <- ate(y ~ I(2 - took) | z, d), "first stage is negative")
  expect_equal(effect_of(fit), -wald)
})

test_that("an outcome's value labels say which code is the event", {
  for (labels in list(c(Yes = 1, No = 2), c(Cured = 1, "Not cured" = 2), c(Yes = 1, No = 5),
                      c(Yes = 1, No = 2, Refused = 9))) {
    d$cured <- labelled(unname(labels[2 - d$event]), labels)
    fit <- expect_silent(ate(cured ~ z, d))
    expect_equal(effect_of(fit), gap(d$event, d$z))
    expect_match(printed(fit), paste0("cured = \"", names(labels)[1], "\""))
    expect_equal(effect_of(from_chunks(cured ~ z, pages(d[1:3, ], d[-(1:3), ]))), gap(d$event, d$z))
  }
  d$cured <- labelled(1 - d$event, c(Yes = 0, No = 1))
  expect_message(fit <- ate(cured ~ z, d), "Taking \"Yes\"")
  expect_equal(effect_of(fit), gap(d$event, d$z))
})

test_that("an outcome's own order stands, with a word if it reads the other way", {
  d$cured <- factor(2 - d$event, labels = c("cured", "not cured"))
  expect_message(fit <- ate(cured ~ z, d), "Taking \"not cured\"")
  expect_equal(effect_of(fit), -gap(d$event, d$z))
  d$pain <- labelled(10 * d$event, c(Least = 0, Worst = 10))
  expect_equal(effect_of(expect_silent(ate(pain ~ z, d))), 10 * gap(d$event, d$z))
})

test_that("a status is read by its words or its codes, and print names the event", {
  pairs <- list(c("alive", "dead"), c("Censored", "Event"), c("censored", "not censored"),
                c("no", "yes"), c("Relapse-free", "Relapsed"), c("Censored", "Discharged"))
  for (words in pairs) {
    codings <- list(words[d$status + 1], factor(words[d$status + 1], rev(words)),
                    labelled(2 - d$status, setNames(2:1, words)))
    for (state in codings) {
      fit <- expect_silent(surviving(state))
      expect_equal(effect_of(fit), alive, label = words[2])
      expect_match(printed(fit), paste0("Event: state = \"", words[2], "\""))
    }
  }
  for (state in list(d$status, d$status + 1, d$status == 1)) {
    expect_equal(effect_of(expect_silent(surviving(state))), alive)
  }
  expect_match(printed(surviving(d$status + 1)), "Event: state = 2")
})

test_that("a status named like a flag of censoring draws a warning", {
  for (name in c("CNSR", "censored", "is_censored", "cens", "osCensor", "alive")) {
    d[[name]] <- 1 - d$status
    formula <- as.formula(sprintf("survival_at(Surv(time, %s), 60) ~ z", name))
    expect_warning(ate(formula, d), "flag of censoring")
  }
  expect_warning(ate(survival_at(Surv(d$time, as.integer(d$CNSR)), 60) ~ z, d), "flag of censoring")
  expect_equal(effect_of(expect_silent(ate(survival_at(Surv(time, !CNSR), 60) ~ z, d))), alive)
  expect_silent(ate(survival_at(Surv(time, uncensored), 60) ~ z, transform(d, uncensored = status)))
  d$censored <- labelled(1 - d$status, c(Yes = 1, No = 0))
  expect_warning(ate(survival_at(Surv(time, censored), 60) ~ z, d), "censored == 0")
  d$censored <- c("yes", "no")[d$status + 1]
  expect_warning(ate(survival_at(Surv(time, censored), 60) ~ z, d), "censored == \"no\"")
  d$CNSR <- labelled(1 - d$status, c(Event = 0, Censored = 1))
  expect_equal(effect_of(quietly(ate(survival_at(Surv(time, CNSR), 60) ~ z, d))), alive)
})

test_that("a horizon may lie beyond a curve that has reached 0", {
  short <- data.frame(z = rep(0:1, each = 30), time = c(1:30, 3 * (1:30)), status = c(0, 1, 1))
  expect_equal(effect_of(unwarned(ate(survival_at(Surv(time, status), 50) ~ z, short))),
               with(short, survival_gap(time, status, z, 50)))
  means <- summary(survival::survfit(survival::Surv(time, status) ~ z, short), rmean = 50)$table
  expect_equal(effect_of(ate(restricted_mean(Surv(time, status), 50) ~ z, short)),
               unname(diff(means[, "rmean"])))
  short$status[30] <- 0
  expect_refusal(ate(survival_at(Surv(time, status), 50) ~ z, short), "beyond the follow-up")
})

test_that("a status's labels are read however Surv() is written", {
  d$vital <- labelled(2 - d$status, c(dead = 1, alive = 2))
  d$both <- survival::Surv(d$time, d$vital)
  for (time in expression(Surv(time, vital, type = "right"), Surv(event = vital, time = time),
                          Surv(time, vital, origin = 0), both)) {
    expect_equal(effect_of(ate(eval(bquote(survival_at(.(time), 60) ~ z)), d)), alive)
    expect_equal(effect_of(ate(eval(bquote(incidence_at(.(time), 60) ~ z)), d)), -alive)
  }
  expect_equal(effect_of(ate(incidence_at(Surv(time, vital), 60, "dead") ~ z, d)), -alive)
})
