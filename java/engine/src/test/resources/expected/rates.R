# Score tests and intervals of binary outcomes.
source("oracle-rates.R", local = TRUE)
unpaired <- c("simple", "lone pair", "small blocks", "weighted clusters", "weighted blocks",
              "blocks of clusters", "pooled blocks")
for (scale in c("difference", "ratio", "odds")) {
  expect_designs(scale, function(d, arm, adjusted) score(d, d$bought, adjusted, scales[[scale]]),
                 unpaired)
}
d <- rows_of("simple")
events <- c(rowsum(d$bought, d$arm))
n <- c(table(d$arm))
alike <- function(rates) lapply(rates, cbind, 1)
agree(two_rates(alike(events / n), n * (1 - 1 / sum(n)), scales$difference, 0.2),
      score_statistic(rev(events), rev(n), 0.2), 1e-6)
expect("events", events)
expect("rare", score(d, d$rare, FALSE))
expect("by Wald", of_t_test(t.test(d$bought[d$arm == 1], d$bought[d$arm == 0])))
margin <- score_statistic(rev(events), rev(n), -0.05)
expect("margin", margin, pnorm(-margin))

# Of 40 controls none has the event, and of 30 treated 4 do.
none <- function(scale, null) two_rates(alike(c(0, 4 / 30)), c(40, 30) * 69 / 70, scale, null)
z <- qnorm(0.975)
expect("no events/difference", none(scales$difference, 0),
       root(function(null) none(scales$difference, null) - z, c(-0.2, 0.13)),
       root(function(null) none(scales$difference, null) + z, c(0.14, 0.6)))
expect("no events/ratio", none(scales$ratio, 0),
       exp(root(function(null) none(scales$ratio, null) - z, c(-2, 5))), Inf)

# Tango's statistic is Pearson's at the likeliest table of pairs with the null contrast. The cells
# are no event, the control's alone, the treated's alone, and both.
tango <- function(table, pairs, scale, null) {
  inverse <- make.link(scale$family)$linkinv
  best <- function(f, ends) optimize(f, ends, maximum = TRUE, tol = 1e-12)$maximum
  likeliest <- function(control) {
    treated <- inverse(scale$link(control) + null)
    cells <- function(both) c(1 - control - treated + both, control - both, treated - both, both)
    cells(root(function(both) sum(c(1, -1, -1, 1) * table / cells(both)),
               c(max(0, control + treated - 1) + 1e-12, min(control, treated) - 1e-12)))
  }
  rates <- table[2:3] + table[4]
  fitted <- likeliest(best(function(p) sum(table * log(likeliest(p))), rates[1] * c(0.6, 1.4)))
  sign(diff(scale$link(rates)) - null) * sqrt(pairs * sum((table - fitted)^2 / fitted))
}
for (scale in c("difference", "ratio", "odds")) {
  expect_designs(scale, names = "pairs", function(d, arm, adjusted) {
    own <- scales[[scale]]
    found <- on_scale(d, column(d, d$bought, adjusted), 1, own)
    p <- found$means
    slopes <- vapply(p, own$slope, 0)
    pairs <- nrow(d) / 2
    # The table is the one that has these rates and this variance, as the observed table does.
    both <- prod(p) + (sum(slopes^2 * p * (1 - p)) - (pairs - 1) * found$variance) /
      (2 * prod(slopes))
    table <- c(1 - sum(p) + both, p - both, both)
    if (!adjusted) agree(table * pairs, tabulate(1 + rowsum(d$bought * (1 + d$arm), d$block)))
    statistic <- function(null) tango(table, pairs, own, null)
    figures(found, statistic(0), invert(statistic, found, z, 2.5 * sqrt(found$variance)), own, Inf)
  })
}

# Pearson's statistic at the likeliest rates under which some contrasts have a value, from glm.
pearson <- function(rates, sizes, contrasts, scale, null = 0) {
  free <- MASS::Null(t(contrasts))
  offset <- drop(MASS::ginv(contrasts) %*% rep(null, nrow(contrasts)))
  # So small a threshold may never be met, and glm.fit then warns after its last step.
  fit <- suppressWarnings(glm.fit(free, rates, sizes, drop(scale$link(rates) %*% free),
                                  offset = offset, family = quasibinomial(scale$family),
                                  control = list(epsilon = 1e-15, maxit = 200)))
  sum(sizes * (rates - fit$fitted.values)^2 / (fit$fitted.values * (1 - fit$fitted.values)))
}
of_contrast <- function(rates, n, sizes, weights, scale) {
  slopes <- weights * vapply(rates, scale$slope, 0)
  found <- list(estimate = sum(weights * scale$link(rates)),
                variance = sum(slopes^2 * rates * (1 - rates) / (n - 1)))
  statistic <- function(null) {
    sign(found$estimate - null) * sqrt(pearson(rates, sizes, rbind(weights), scale, null))
  }
  figures(found, statistic(0), invert(statistic, found, z, 2.5 * sqrt(found$variance)), scale, Inf)
}
joint <- function(chi_squared, df) {
  c(chi_squared / df, df, Inf, pchisq(chi_squared, df, lower.tail = FALSE))
}
three <- rows_of("three arms")
for (scale in c("difference", "ratio", "odds")) {
  own <- scales[[scale]]
  n <- c(table(three$arm))
  rates <- c(tapply(three$bought, three$arm, mean))
  sizes <- n * (1 - 1 / sum(n))
  expect(c("two arms against one", scale), of_contrast(rates, n, sizes, c(-1, 0.5, 0.5), own))
  n <- table(d$arm, d$group)
  rates <- c(tapply(d$bought, list(d$arm, d$group), mean))
  sizes <- c(sweep(n, 2, 1 - 1 / colSums(n), "*"))
  interaction <- kronecker(cbind(-1, diag(2)), rbind(c(-1, 1)))
  expect(c("interaction", scale), joint(pearson(rates, sizes, interaction, own), 2))
  expect(c("two subgroups", scale), of_contrast(rates, c(n), sizes, interaction[1, ], own))
}
chi_squared <- chisq.test(three$arm, three$bought)$statistic
expect("all arms", joint(chi_squared * (1 - 1 / nrow(three)), 2))

# With clusters or blocks, the scores under the null are rescaled by the matrix that takes the
# binomial covariance to the design's. Each has half an event added.
for (name in c("clusters", "blocks")) {
  own <- rows_of(name)
  values <- column(own, own$bought)
  fits <- lapply(1:2, function(arm) difference(own, values, arm))
  means <- lapply(0:2, function(arm) arm_mean(own, values, arm))
  rates <- sapply(means, `[[`, "estimate")
  contrasts <- cbind(-1, diag(2))
  covariance <- function(variances) contrasts %*% (variances * t(contrasts))
  design <- covariance(sapply(means, `[[`, "variance"))
  n <- 1 / with(fits[[1]]$cells, rowsum(share^2 * working, arm))[, 1]
  binomial <- covariance(rates * (1 - rates) / (n - 1))
  kept <- if (name == "clusters") min(1, sum(diag(binomial)) / sum(diag(design))) else 1
  sizes <- kept * n * (1 - 1 / sum(n))
  pooled <- weighted.mean(rates, sizes)
  half <- covariance(1 / sizes^2 / 2)
  scores <- solve(t(chol(covariance(pooled * (1 - pooled) / sizes))), contrasts %*% rates)
  rescaled <- drop(t(chol(binomial / kept + half)) %*% scores)
  chi_squared <- mahalanobis(rescaled, c(0, 0), design + half)
  a <- if (name == "clusters") 3 / min(sapply(fits, `[[`, "df")) else 0
  statistic <- chi_squared / (2 + a / 2)
  expect(c("all arms", name), statistic, 2, 8 / (3 * a),
         pf(statistic, 2, 8 / (3 * a), lower.tail = FALSE))
}
