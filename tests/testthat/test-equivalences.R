# Two ways of stating one analysis agree, on trials drawn from the sweep's levels.

need_packages("withr")

inference <- function(fit, rows = TRUE) {
  columns <- c("estimate", "std.error", "p.value", "conf.low", "conf.high")
  unname(as.matrix(fit$effects[rows, columns]))
}

for_trials <- function(cells, check) {
  for (cell in cells) {
    fit <- function(d, ...) seeded(unwarned(sweep_fit(utils::modifyList(cell, list(...)), d)))
    d <- sweep_trial(cell)
    withr::with_preserve_seed(check(d, fit, toString(cell)))
  }
}

linear <- c("none", "ols")

test_that("rows in clusters give the estimate of the ratio of their totals", {
  set.seed(1)
  cells <- random_cells(10, design = "clusters", outcome = c("number", "binary"), missing = "none")
  for_trials(cells, function(d, fit, label) {
    totals <- as.data.frame(rowsum(cbind(y = d$y * d$weight, by = d$weight), d$unit))
    totals$arm <- tapply(d$arm, d$unit, max)
    expect_equal(coef(unwarned(ate(ratio_of(y, by) ~ arm, totals)))[[1]],
                 coef(fit(d, weights = "yes"))[[1]], label = label)
  })
})

test_that("equal weights are none, and the weights' scale does not matter", {
  set.seed(2)
  for_trials(random_cells(25, learner = c(linear, "boost")), function(d, fit, label) {
    expect_equal(inference(fit(transform(d, weight = 3), weights = "yes")),
                 inference(fit(d, weights = "no")), label = label)
    expect_equal(inference(fit(transform(d, weight = 64 * weight), weights = "yes")),
                 inference(fit(d, weights = "yes")), label = label)
  })
})

test_that("a subgroup is its subset, with no adjustment or with a model of missing outcomes", {
  set.seed(3)
  # In small blocks, a subgroup's complete cases are pooled by the shares that the trial assigned.
  # That moves the first guess of a ratio or an effect on compliers, from which its model starts.
  cells <- c(random_cells(60, missing = "none"),
             random_cells(15, missing = "drop", design = c("simple", "large_blocks", "clusters")),
             random_cells(15, missing = "model", learner = linear, shape = "kind",
                          outcome = setdiff(sweep_levels$outcome, c("ratio", "compliers"))),
             random_cells(5, missing = "model", learner = linear, shape = "kind",
                          outcome = c("ratio", "compliers"), design = c("simple", "clusters")))
  for_trials(cells, function(d, fit, label) {
    alone <- tryCatch(inference(fit(d[d$group == "a", ], subgroups = "no")), error = function(e) NA)
    within <- inference(fit(d, subgroups = "yes"), 2)
    expect_equal(if (is.na(within[1])) NA else within, alone, label = label)
  })
})

test_that("a summary is its rows", {
  set.seed(4)
  cells <- random_cells(30, design = c("simple", "large_blocks"), missing = "none",
                        outcome = c("number", "binary", "ratio"))
  for (cell in cells) {
    d <- sweep_trial(cell)
    summary <- unwarned(trial_moments(
      if (cell$outcome == "ratio") ratio_of(y, by) ~ arm else y ~ arm, d, id = ~ unit,
      blocks = if (cell$design != "simple") ~ block, weights = if (cell$weights == "yes") ~ weight,
      subgroups = if (cell$subgroups == "yes") ~ group
    ))
    # A summary keeps six powers of the weights, so its leverages are near the rows' and not equal.
    expect_equal(inference(unwarned(ate(summary))), inference(unwarned(sweep_fit(cell, d))),
                 tolerance = if (cell$weights == "yes") 1e-5 else 1e-8, label = toString(cell))
  }
})

test_that("swapping the arms changes only the sign", {
  set.seed(5)
  cells <- random_cells(80, outcome = setdiff(sweep_levels$outcome, "compliers"),
                        missing = c("none", "drop"))
  for_trials(cells, function(d, fit, label) {
    centred <- function(fit) {
      figures <- inference(list(effects = tidy(fit, exponentiate = FALSE)))
      sweep(figures, 2, c(1, 0, 0, 1, 1) * (fit$effects$scale[1] == "win_probability") / 2)
    }
    swapped <- centred(fit(transform(d, arm = 1 - arm)))[, c(1:3, 5, 4), drop = FALSE]
    expect_equal(sweep(swapped, 2, c(-1, 1, 1, -1, -1), "*"), centred(fit(d)), label = label)
  })
})
