test_that("`seed` fixes the fit, and leaves R's generator alone", {
  d <- frame_trial()
  set.seed(1)
  drawn <- ate(y ~ w, d, ~ age + score, "lasso")
  state <- .Random.seed
  again <- ate(y ~ w, d, ~ age + score, "lasso", seed = drawn$seed)
  expect_identical(again$effects, drawn$effects)
  expect_identical(.Random.seed, state)
  expect_error(ate(y ~ w, d, seed = 1.5), "`seed`")
})

test_that("with `id` and `seed`, shuffled rows give the same fit, even from a random function", {
  d <- transform(frame_trial(), patient = seq_along(y), site = letters[seq_along(y) %% 3 + 1])
  jittered <- learner_custom(function(x, y, newx) newx[, 1] + rnorm(nrow(newx)))
  for (learner in list("auto", "forest", jittered)) {
    fit <- function(rows) {
      quietly(ate(y ~ w, d[rows, ], ~ age + score + site, learner, id = ~ patient,
                  seed = 3))$effects
    }
    expect_identical(fit(sample(nrow(d))), fit(seq_len(nrow(d))))
  }
})

test_that("Java gives R's numbers from the same seed", {
  d <- frame_trial()
  fit <- ate(y ~ w, d, ~ age + score, seed = 5)
  loader <- rJava::.jnew("java.net.URLClassLoader", rJava::.jarray(list(
    rJava::.jnew("java.io.File", system.file("java", "engine.jar", package = "crossEstimation"))$
      toURI()$toURL()
  ), "java.net.URL"))
  class_of <- function(name) rJava::J(loader$loadClass(paste0("io.github.crossestimation.", name)))
  covariates <- class_of("data.Covariates")$none(nrow(d))$withNumbers("age", as.numeric(d$age))$
    withNumbers("score", d$score)
  trial <- class_of("data.Experiment")$of(covariates, d$y, as.integer(factor(d$w)) - 1L)
  effect <- class_of("CrossEstimation")$withDefaults()$withSeed(rJava::.jlong(5))$estimate(trial)$
    effect()
  expect_equal(c(effect$estimate(), effect$standardError()),
               c(fit$effects$estimate, fit$effects$std.error), tolerance = 1e-12)
})

test_that("augment() numbers rows as the data does, and its folds can be given back", {
  d <- frame_trial()
  d$y[c(2, 9)] <- NA
  fit <- function(...) quietly(ate(y ~ w, d, ~ age + score, "ols", subset = age > 0, seed = 2, ...))
  kept <- fit(keep = TRUE)
  rows <- augment(kept, d)
  expect_equal(rows$.observed, rows$y)
  expect_equal(unique(rows$.row), which(!is.na(d$y)))
  expect_equal(fit(folds = rows)$effects, kept$effects)
  expect_equal(fit(folds = rows$.fold)$effects, kept$effects)
  expect_null(attr(fit(), "rows"))
  expect_error(augment(fit()), "keep = TRUE")
})

test_that("every kind of outcome has influence values, and an A/A test", {
  set.seed(1)
  for (outcome in sweep_levels$outcome) {
    design <- if (outcome == "stratified_hazard") "large_blocks" else "simple"
    cell <- plain_cell(outcome = outcome, learner = "ols", design = design)
    d <- sweep_trial(cell)
    fit <- unwarned(sweep_fit(cell, d, keep = TRUE, repeats = 1))
    expect_equal(sd(augment(fit)$.influence) / sqrt(nrow(d)), fit$effects$std.error,
                 tolerance = 0.01, label = outcome)
    test <- unwarned(sweep_fit(cell, d, repeats = 1, draws = 20, by = aa_test))
    expect_gt(tidy(test)$coverage, 0.75, label = outcome)
  }
})

test_that("a plug-in says whose effect its interval is for", {
  fit <- function(...) ate(y ~ w, frame_trial(), ~ age, "ols", cross_fit = FALSE, ...)
  expect_output(print(fit()), "target = \"population\"")
  expect_equal(fit(target = "population")$target, "population")
})

test_that("aa_test() prints its power, and refuses a summary", {
  d <- frame_trial()
  test <- aa_test(y ~ w, d, ~ age, "ancova", draws = 20, effect = 100, seed = 1)
  expect_equal(tidy(test)$rejected, 1)
  expect_output(print(test), "an effect of 100.*Power")
  expect_error(aa_test(trial_moments(y ~ w, d, id = ~ seq_along(y))), "Give it the rows")
})
