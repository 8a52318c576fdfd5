# The win probability, from the matrix of all pairs of a treated row and a control.

# Each row's placement in the other arm. The arm's mean less the control's is the chance less 1/2.
placements <- function(d, y, arm, w = arm_weights(d, arm)) {
  wins <- (outer(y, y, ">") + outer(y, y, ">=")) / 2
  among <- function(own) drop(wins %*% (w * (d$arm == own)))
  chance <- sum(w * (d$arm == arm) * among(0))
  (d$arm == arm) * among(0) + (d$arm == 0) * (among(arm) + chance - 0.5)
}

win <- function(d, arm, adjusted, y = d$grade) {
  learnt <- vapply(treated_arms(d), function(own) placements(d, y, own), d$y)
  found <- difference(d, relative_column(d, learnt[, arm], learnt, adjusted), arm)
  chance <- 0.5 + found$estimate
  modifyList(found, list(estimate = qlogis(chance),
                         variance = found$variance / (chance * (1 - chance))^2))
}
expect_designs("win", function(...) wald(win(...), scales$win),
               setdiff(rownames(designs), "lopsided pairs"))
expect_designs("odds", function(...) wald(win(...), scales$ratio), "three arms")

d <- rows_of("simple")
test <- wilcox.test(d$grade[d$arm == 1], d$grade[d$arm == 0], exact = FALSE)
agree(wald(win(d, 1, FALSE), scales$win)[1:2],
      c(test$statistic / prod(table(d$arm)), contrast_of(win_values(d$grade, d$arm), d$arm)[2]))

# Where an arm is nearly all one value, the variance is the larger of Wald's and that at the null.
sparse <- function(d, arm, y) {
  found <- win(d, arm, FALSE, y)
  chance <- plogis(found$estimate)
  w <- arm_weights(d, arm)
  values <- placements(d, y, arm)
  ends <- range(y[d$arm %in% c(0, arm)])
  arms <- lapply(c(0, arm), function(own) {
    other <- d$arm == arm - own
    range <- vapply(ends, function(end) sum(w[other] * (1 + sign(end - y[other])) / 2), 0)
    rare_arm(values[d$arm == own], y[d$arm == own], w[d$arm == own],
             range + (own == 0) * (chance - 0.5))
  })
  statistic <- function(null) {
    each <- c((found$estimate - null) / sqrt(found$variance),
              rare_statistic(arms[[1]], arms[[2]], dlogis(found$estimate)^2 * found$variance,
                             plogis(null) - chance))
    each[which.min(abs(each))]
  }
  limits <- vapply(c(-1, 1), function(side) {
    root(function(null) side * statistic(null) + qt(0.975, found$df),
         found$estimate + side * c(0.01, 1.5))
  }, 0)
  figures(found, statistic(0), limits, scales$win)
}
for (name in c("three arms", "weights")) {
  d <- rows_of(name)
  expect(c("sparse", name), lapply(1:2, function(arm) sparse(d, arm, d$spent)))
  # Here only the control is sparse.
  y <- ifelse(d$arm == 0, d$spent, d$orders)
  expect(c("sparse control", name), lapply(1:2, function(arm) sparse(d, arm, y)))
}
