need_packages("estimatr")

test_that("designs in which estimatr's rules under-cover hold their level", {
  set.seed(1)
  runs <- 600
  for (name in c("sized_pairs", "lopsided_blocks", "lopsided_block_clusters")) {
    covers <- replicate(runs, score_unkind(unkind_designs[[name]], "none")[, "covers"])
    expect_gt(mean(covers), 0.95 - 3 * sqrt(0.95 * 0.05 / runs), label = name)
  }
})

test_that("unequal blocks have estimatr's standard error, and Satterthwaite's freedom", {
  set.seed(2)
  shown <- c("estimate", "std.error")
  d <- simulate_design(designs$blocked)[c("y", "arm", "block")]
  fit <- tidy(ate(y ~ arm, d, blocks = ~ block))
  expect_equal(fit[shown], tidy(estimatr::difference_in_means(y ~ arm, d, block))[shown])
  expect_equal(fit$df, cell_freedom(d))

  d <- simulate_design(designs$block_clustered)[c("y", "arm", "block", "cluster")]
  fit <- tidy(quietly(ate(y ~ arm, d, blocks = ~ block, clusters = ~ cluster)))
  expect_equal(fit[shown], tidy(estimatr::difference_in_means(y ~ arm, d, block, cluster))[shown])
  # Each cell has the degrees of freedom of its own mean.
  cells <- vapply(split(d, d[c("block", "arm")]), function(cell) {
    c(sum(d$block == cell$block[1])^2 / nrow(cell),
      estimatr::lm_robust(y ~ 1, cell, clusters = cluster)$df)
  }, c(0, 0))
  expect_equal(fit$df, sum(cells[1, ])^2 / sum(cells[1, ]^2 / cells[2, ]))
})

test_that("pairs of clusters have the variance of a mean over clusters, whatever the effect", {
  set.seed(3)
  d <- simulate_unkind(unkind_designs$few_pairs)
  run <- function(formula) tidy(quietly(ate(formula, d, blocks = ~ block, clusters = ~ cluster)))
  means <- tapply(d$y, d[c("block", "w")], mean)
  d$effect <- (means[, 2] - means[, 1])[d$block]
  shown <- c("estimate", "std.error", "df")
  expect_equal(run(y ~ w)[shown], tidy(estimatr::lm_robust(effect ~ 1, d, clusters = block))[shown])
  expect_equal(run(I(y + 100 * w) ~ w)$std.error, run(y ~ w)$std.error)
})

test_that("the user is told where no interval can be relied on", {
  set.seed(4)
  notes <- function(design) {
    quietly(ate(y ~ w, simulate_unkind(design), blocks = ~ block, clusters = ~ cluster))$notes
  }
  expect_match(notes(doubtful_designs$two_treated), "Arm \"1\" has too few .*too short")
  expect_match(notes(doubtful_designs$three_in_two_blocks), "Arm \"1\" has too few")
  # No two of these blocks have the same share, so none can be pooled.
  expect_match(notes(unkind(cbind(c(1:3, 1, 1), c(1, 1, 1:3)), c(5, 50))), "differ much in size",
               all = FALSE)
  for (name in c("lopsided", "sized_pairs", "tenfold_pairs", "tenfold_clusters")) {
    expect_length(notes(unkind_designs[[name]]), 0)
  }
})

test_that("500 arms are each compared with the control as they would be alone", {
  set.seed(5)
  d <- data.frame(arm = rep(0:499, 20), y = rnorm(10000))
  fit <- ate(y ~ arm, d)
  welch <- t.test(d$y[d$arm == 499], d$y[d$arm == 0])
  expect_equal(unlist(fit$effects[499, c("df", "conf.low", "conf.high")], use.names = FALSE),
               unname(c(welch$parameter, welch$conf.int)))
  expect_equal(vcov(fit)[3, 400], var(d$y[d$arm == 0]) / 20)
})
