set.seed(7)
d <- study_trial()
d$a_very_long_name_for_the_place_in_which_each_one_of_them_lives <- rep_len(1:19, nrow(d))
many <- quietly(ate(cbind(y, thousands = 1000 * x1) ~ w, d, ~ x2, "ols",
                    subgroups = ~ a_very_long_name_for_the_place_in_which_each_one_of_them_lives))

test_that("print gives one table that fits the console, with the control's mean", {
  printed <- capture.output(print(many))
  expect_length(grep("Control +Estimate", printed), 1)
  rows <- grep("\\[.*\\]", printed, value = TRUE)
  expect_length(rows, 40)
  expect_lte(max(nchar(rows)), 80)
  expect_match(rows[20], "\\.\\.\\..*= 19 ")
  expect_output(print(ate(y ~ w, d)), sprintf("1 vs 0 +%.2f", mean(d$y[d$w == 0])))
  expect_output(print(summary(many)), "Arms, for y.*Arms, for thousands")
  expect_output(print(anova(many)), "thousands\n +w ")
  expect_output(print(compare_arms(ate(y ~ w * v, d))), "1:1 vs 0:1")
})

test_that("the forest plot draws every kind of result, and leaves the parameters alone", {
  withr::local_pdf(NULL)
  before <- par("mar", "mfrow")
  d$rare <- seq_len(nrow(d)) < 3
  fits <- unwarned(list(many, ate(y ~ w, d, subgroups = ~ rare + group, contrast = "ratio"),
                        ate(of.barely ~ barely.took | w, d, ~ x1), ate(I(0 * y) ~ w, d),
                        compare_arms(ate(cbind(y, idle) ~ w * v, d, contrast = "difference")),
                        readRDS(test_path("stored", "result-2.0.0.rds"))))
  for (fit in fits) expect_silent(plot(fit))
  expect_equal(par("mar", "mfrow"), before)
})

test_that("long labels that differ only in the middle stay apart", {
  set.seed(1)
  levels <- paste("a reading level", c("below", "at or above"), "the national average for that age")
  d <- data.frame(w = 0:1, y = rnorm(80), level = rep(levels, each = 40))
  printed <- capture.output(ate(y ~ w, d, subgroups = ~ level))
  expect_length(grep("[.]{3}(below|at or above)", printed), 2)
})

test_that("a decimal comma in options() changes nothing that is printed", {
  e <- coded_trial()
  fit <- seeded(ate(y ~ z, e, ~ x, "lasso", conf.level = 0.975, subgroups = ~ I(age > 60)))
  results <- list(summary(fit), anova(fit), compare_arms(fit), check_trial(y ~ z, e),
                  randomization_test(y ~ z, e, draws = 1999),
                  plan_trial(effect = 0.3, variance = 1))
  with_points <- lapply(results, printed)
  withr::local_options(OutDec = ",")
  expect_identical(expect_silent(lapply(results, printed)), with_points)
})

test_that("figures that could be taken for others say what they are", {
  e <- coded_trial()
  expect_match(printed(randomization_test(ratio_of(orders, visits) ~ z, e, draws = 99)),
               "t is of residuals")
  expect_match(printed(ate(y ~ took | z, e)), "not of the compliers alone")
})
