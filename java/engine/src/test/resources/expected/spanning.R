# Clusters that lie in several arms or blocks, as a crossover's patients do.

# CR2 and Bell and McCaffrey's degrees of freedom, in the regression with a mean for each cell.
spanning <- function(d, arm) {
  cell <- interaction(d$block, d$arm, drop = TRUE)
  hat <- outer(cell, cell, "==") / ave(d$y, cell, FUN = length)
  rest <- diag(nrow(d)) - hat
  share <- ave(d$y, d$block, FUN = length) / nrow(d)
  contrast <- share * ((d$arm == arm) - (d$arm == 0)) * diag(hat)
  deviations <- t(vapply(split(seq_len(nrow(d)), d$patient), function(rows) {
    own <- eigen(rest[rows, rows], symmetric = TRUE)
    drop(contrast[rows] %*% own$vectors %*% (t(own$vectors) / sqrt(own$values)) %*% rest[rows, ])
  }, d$y))
  gram <- tcrossprod(deviations)
  wald(list(estimate = sum(contrast * d$y), variance = sum((deviations %*% d$y)^2),
            df = sum(diag(gram))^2 / sum(gram^2)))
}
among <- function(name, count) {
  d <- rows_of(name)
  cbind(d, patient = (seq_len(nrow(d)) - 1) %% count)
}

d <- among("three arms", 25)
fit <- estimatr::lm_robust(y ~ factor(arm), d, clusters = patient)
agree(lapply(1:2, spanning, d = d), lapply(2:3, of_estimatr, fit = fit))
expect("three arms/25", lapply(2:3, of_estimatr, fit = fit))
for (count in c(25, 4)) {
  expect(c("blocks", count), lapply(1:2, spanning, d = among("blocks", count)))
}
