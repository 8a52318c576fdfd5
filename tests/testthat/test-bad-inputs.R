test_that("rows and summaries give the verdicts that Java and Spark give", {
  cases <- read.delim(test_path("bad-inputs", "cases.txt"), sep = "|", quote = "",
                      colClasses = c(value = "character"))
  signals <- list(note = expect_message, warning = expect_warning, refusal = expect_error)
  for (case in split(cases, seq_len(nrow(cases)))) {
    d <- read.csv(test_path("bad-inputs", "trial.csv"))
    d[case$from:case$to, case$column] <- methods::as(case$value, mode(d[[case$column]]))
    formula <- switch(case$with, outcomes = cbind(y, other) ~ arm,
                      ratio = ratio_of(y, sessions) ~ arm, y ~ arm)
    asked <- list(formula, d, ~ x, blocks = if (case$with == "blocks") ~ site,
                  weights = if (case$with == "weights") ~ weight,
                  subgroups = if (case$with == "subgroups") ~ group)
    ways <- list(rows = function() do.call(ate, c(asked, learner = "none", control = "a")),
                 summary = function() {
                   summary <- suppressWarnings(suppressMessages(
                     do.call(trial_moments, c(asked, id = ~ id))
                   ))
                   ate(summary, learner = "none", control = "a")
                 })
    for (way in if (case$with == "summary") ways["summary"] else ways) {
      suppressWarnings(suppressMessages(
        signals[[case$verdict]](fit <- way(), case$words, fixed = TRUE, label = case$case)
      ))
      if (!is.na(case$estimate)) expect_equal(fit$effects$estimate[1], case$estimate)
    }
  }
})

test_that("the engine's advice comes in R's words", {
  d <- read.csv(test_path("bad-inputs", "trial.csv"))
  d$y[1:20] <- NA
  expect_message(ate(y ~ arm, d, control = "a"), '`missing = "model"` allows', fixed = TRUE)
  expect_error(ate(y ~ arm, d, ~ x, "forest", control = "a", cross_fit = FALSE), '"ols", "lasso"')
})
