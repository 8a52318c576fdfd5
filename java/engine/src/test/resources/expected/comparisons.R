# What follows from the joint effects: margins, contrasts, joint tests, subgroups and multiplicity.
d <- rows_of("simple")
welch <- function(rows, arm = 1, base = 0, y = rows$y, ...) {
  of_t_test(t.test(y[rows$arm == arm], y[rows$arm == base], ...))
}
expect("different from", welch(d, mu = 0.3))
expect("greater than", welch(d, mu = 0.3, alternative = "greater"))
expect("less than", welch(d, mu = 0.3, alternative = "less"))
for (margins in list(c(-0.2, 1.5), c(-1, 0.8))) {
  sides <- list(welch(d, mu = margins[1], alternative = "greater"),
                welch(d, mu = margins[2], alternative = "less"))
  expect(c("between", margins), sides[[which.max(sapply(sides, `[`, 5))]][1:5],
         welch(d, conf.level = 0.9)[6:7])
}
found <- on_scale(d, column(d, d$y), 1, scales$lift)
statistic <- (found$estimate - log1p(-0.02)) / sqrt(found$variance)
expect("lift above", statistic, pt(-statistic, found$df), wald(found, scales$lift, 0.9)[6], Inf)

# A sequential interval ends where a normal mixture of t likelihoods is 1 / alpha times the null's.
for (case in list(c(200, 0.95), c(5000, 0.8))) {
  alpha <- 1 - case[2]
  spread <- sqrt(1 + nrow(d) / case[1] * (-2 * log(alpha) + log(1 - 2 * log(alpha))))
  found <- welch(d)
  ratio <- function(t) dt(t / spread, found[4]) / spread / dt(t, found[4]) - 1 / alpha
  expect(c("sequential", case[1]), found[1] + c(-1, 1) * root(ratio, c(1, 20)) * found[2])
}

d <- rows_of("three arms")
expect("pairwise/three arms", welch(d), welch(d, 2), welch(d, 2, 1))
anova <- oneway.test(y ~ arm, d)
expect("all arms/three arms", anova$statistic, anova$parameter, anova$p.value)
weights <- c(-1, 0.25, 0.75)
for (name in c("three arms", "blocks", "triples", "clusters", "weights")) {
  own <- rows_of(name)
  of <- function(slopes) {
    found <- linear(own, weigh(own, column(own, own$y), slopes), which(slopes != 0) - 1)
    if (name %in% c("blocks", "clusters")) {
      found$df <- with(found$cells, satterthwaite((slopes[arm + 1] * share)^2 * working, df))
    }
    wald(found)
  }
  expect(c("contrasts", name), of(c(0, -1, 1)), of(weights), of(c(2, 0, -2)))
}

# Johansen's (1980) test that contrasts of independent means are all 0.
johansen <- function(means, variances, df, contrasts) {
  inverse <- solve(contrasts %*% (variances * t(contrasts)))
  leverages <- variances * diag(t(contrasts) %*% inverse %*% contrasts)
  as_f(drop(t(contrasts %*% means) %*% inverse %*% contrasts %*% means), nrow(contrasts),
       sum(leverages^2 / df))
}
as_f <- function(chi_squared, q, a) {
  statistic <- chi_squared / (q + 2 * a - 6 * a / (q + 2))
  df <- q * (q + 2) / (3 * a)
  c(statistic, q, df, pf(statistic, q, df, lower.tail = FALSE))
}
of_cells <- function(y, cell, contrasts) {
  n <- c(table(cell))
  johansen(c(tapply(y, cell, mean)), c(tapply(y, cell, var)) / n, n - 1, contrasts)
}
of_contrast <- function(y, cell, weights) {
  n <- c(table(cell))
  variances <- weights^2 * c(tapply(y, cell, var)) / n
  wald(list(estimate = sum(weights * tapply(y, cell, mean)), variance = sum(variances),
            df = satterthwaite(variances, n - 1)))
}
against_first <- cbind(-1, diag(2))
agree(of_cells(d$y, d$arm, against_first), anova[c("statistic", "parameter", "p.value")])

# In triples the whole covariance comes from between the blocks.
own <- rows_of("triples")
gaps <- tapply(own$y, own[c("block", "arm")], mean) %*% t(against_first)
expect("all arms/triples", as_f(nrow(gaps) * mahalanobis(colMeans(gaps), c(0, 0), cov(gaps)), 2,
                                3 / (nrow(gaps) - 1)))

cell <- 3 * d$group + d$arm
expect("interaction", of_cells(d$y, cell, kronecker(against_first, against_first)))
expect("subgroups compared", lapply(list(c(-1, 1, 0), c(-1, 0, 1), c(0, -1, 1)), function(groups) {
  lapply(1:2, function(arm) of_contrast(d$y, cell, kronecker(groups, against_first[arm, ])))
}))

# A factorial of the three arms by x3. An effect is averaged equally over the other factor.
cell <- 2 * d$arm + d$x3
terms <- list(kronecker(against_first, rbind(c(0.5, 0.5))), rbind(rep(c(-1, 1), 3) / 3),
              kronecker(against_first, rbind(c(-1, 1))))
effects <- apply(do.call(rbind, terms), 1, function(weights) of_contrast(d$y, cell, weights))
peer <- estimatr::lm_robust(y ~ (I((arm == 1) - 1 / 3) + I((arm == 2) - 1 / 3)) * I(x3 - 0.5), d)
agree(t(effects[1:2, ]), cbind(peer$coefficients, peer$std.error)[-1, ])
expect("factorial", effects)
expect("factorial tests", of_cells(d$y, cell, cbind(-1, diag(5))),
       lapply(terms, function(rows) of_cells(d$y, cell, rows)))

# Two outcomes in the whole trial and in each subgroup covary through the units that they share.
# The second is missing in some rows, and a subgroup has the predictions of the whole trial.
for (name in c("simple", "weighted clusters", "blocks")) {
  found <- list()
  for (outcome in c("y", "week2")) {
    own <- rows_of(name, !is.na(trial[[outcome]]))
    values <- column(own, own[[outcome]], TRUE)
    for (group in list(0:1, 0, 1)) {
      rows <- own$x3 %in% group
      part <- if (length(group) > 1) in_folds(own) else own[rows, ]
      found <- c(found, lapply(treated_arms(own), difference, d = part, column = values[rows, ]))
    }
  }
  units <- as.character(unique(rows_of(name)$unit))
  deviations <- sapply(found, function(one) one$deviations[units])
  expect(c("subgroups", name), lapply(found, wald))
  expect(c("joint covariance", name), crossprod(replace(deviations, is.na(deviations), 0)))
}
own <- rows_of("pairs")
gaps <- sapply(own[c("y", "orders")], function(y) rowsum((2 * own$arm - 1) * y, own$block))
expect("joint covariance/pairs", cov(gaps) / nrow(gaps))

# A family of eight tests: four outcomes, and two arms.
outcomes <- d[c("y", "orders", "sessions", "x4")]
family <- do.call(rbind, lapply(outcomes, function(y) rbind(welch(d, y = y), welch(d, 2, y = y))))
for (method in c("bonferroni", "holm", "hochberg", "hommel", "BH", "BY")) {
  expect(c("adjusted", toupper(method)), p.adjust(family[, 5], method))
  expect(c("ladder", toupper(method)),
         p.adjust(c(0.04, 0.002, 0.6, 0.03, 0.011, 0.035, 0.2, 0.012, 0.9), method))
}
by_arm <- lapply(split(outcomes, d$arm), function(own) cov(own) / nrow(own))
correlation <- cov2cor(kronecker(by_arm[[1]], matrix(1, 2, 2)) +
                         kronecker(by_arm[[2]], diag(1:0)) + kronecker(by_arm[[3]], diag(0:1)))
for (tails in 1:2) {
  chance <- function(p) {
    z <- rep(qnorm(1 - p / tails), 8)
    1 - c(mvtnorm::pmvnorm(if (tails == 2) -z else -Inf * abs(z), z, corr = correlation,
                           algorithm = mvtnorm::GenzBretz(2e5, 1e-4)))
  }
  p <- if (tails == 2) family[, 5] else pt(-family[, 3], family[, 4])
  each <- uniroot(function(p) chance(p) - 0.05, c(0.005, 0.02), tol = 1e-7)$root
  expect(c("max t", tails), round(sapply(p, chance), 4))
  expect(c("max t limits", tails), round(family[, 1] - qt(1 - each / tails, family[, 4]) *
                                           family[, 2], 4))
}
