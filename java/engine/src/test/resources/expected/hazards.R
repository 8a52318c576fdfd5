# Hazard ratios from coxph and its influence values, with the log-rank test.
strata <- survival::strata

# Two arms' rows, with their weights in the risk sets and in their arms' means.
pair_of <- function(d, arm, stratified) {
  d$share <- arm_weights(d, arm)
  d$place <- seq_len(nrow(d))
  d <- d[d$arm %in% c(0, arm) & d$share > 0, ]
  d$side <- as.numeric(d$arm == arm)
  d$risk <- if (stratified) d$w else d$share * ave(d$w, d$side, FUN = sum)
  d$layer <- if (stratified) d$block else 0
  d
}

# The arm's mean of these values less the control's is one Newton step from `at`.
cox <- function(pair, ties, at = NULL) {
  fit <- survival::coxph(survival::Surv(time, event) ~ side + strata(layer), pair, weights = risk,
                         ties = ties, robust = FALSE, init = if (is.null(at)) 0 else at, x = TRUE,
                         iter.max = if (is.null(at)) 50 else 0, eps = 1e-12, toler.chol = 1e-14)
  list(beta = unname(coef(fit)), information = 1 / fit$var[1],
       values = (2 * pair$side - 1) * c(residuals(fit, "dfbeta", weighted = TRUE)) / pair$share)
}

# The variance of that difference with no blocks or clusters.
variance_of_rows <- function(pair, values) {
  n <- ave(values, pair$side, FUN = length)
  sum((pair$share * (values - ave(pair$share * values, pair$side, FUN = sum)))^2 * n / (n - 1))
}

# The log-rank score's variance, by side and summed over the times of events: if events fell as the
# weights at risk say, if they fell on the sides that they did, and from their own rows.
log_rank_sums <- function(pair, beta) {
  steps <- unique(pair[pair$event == 1, c("layer", "time")])
  Reduce(`+`, Map(function(layer, time) {
    own <- pair[pair$layer == layer & pair$time >= time, ]
    ended <- own$time == time & own$event == 1
    by_side <- function(values) c(sum(values[own$side == 0]), sum(values[own$side == 1]))
    at_risk <- by_side(own$risk)
    ties <- (nrow(own) - sum(ended)) / max(1, nrow(own) - 1)
    other <- ties * (rev(at_risk) / sum(at_risk))^2
    tilted <- at_risk * exp(c(0, beta))
    cbind(classical = other * by_side(own$risk^2) * sum(own$risk[ended]) / sum(at_risk),
          sides = other * by_side(own$risk * ended) * by_side(own$risk^2) / pmax(at_risk, 1e-300),
          rows = other * by_side(own$risk^2 * ended),
          events = sum(ended) * by_side(own$risk > 0) / nrow(own),
          martingale = ties * by_side(own$risk^2 * ended) * (rev(tilted) / sum(tilted))^2)
  }, steps$layer, steps$time))
}

# With equal weights this is the hypergeometric variance. Otherwise heavy rows may have more events,
# which is judged with a prior worth four events, and by the rows' variance at the estimate.
log_rank_variance <- function(pair, beta) {
  sums <- as.data.frame(log_rank_sums(pair, beta))
  prior <- 4 * sums$classical / sums$events
  variance <- sum(sums$classical * (sums$rows + prior) / (sums$sides + prior))
  if (sd(pair$risk) < 1e-9) return(variance)
  fit <- cox(pair, "breslow", beta)
  variance * variance_of_rows(pair, fit$values) * fit$information^2 / sum(sums$martingale)
}

# Wald's statistic, bent near a ratio of 1 to meet the log-rank statistic there.
bent <- function(found, log_rank, df) {
  se <- sqrt(found$variance)
  usual <- found$estimate / se
  gap <- qt(pt(log_rank, df), found$df) - usual
  function(null) {
    side <- sign(null)
    width <- max(0, -side * gap) + min(0.5, abs(gap))
    if (side * usual > 0 && side * log_rank > 0) width <- min(width, abs(usual))
    usual - null / se + gap * max(0, 1 - abs(null) / se / width)
  }
}

hazard_ratio <- function(d, arm, adjusted, stratified = FALSE, ties = "efron") {
  spread <- function(pair, values) replace(numeric(nrow(d)), pair$place, values)
  learnt <- vapply(treated_arms(d), function(own) {
    spread(pair_of(d, own, stratified), cox(pair_of(d, own, stratified), ties)$values)
  }, d$y)
  pair <- pair_of(d, arm, stratified)
  fit <- cox(pair, ties)
  null <- cox(pair, "breslow", 0)
  found <- difference(d, relative_column(d, learnt[, arm], learnt, adjusted), arm)
  found$estimate <- found$estimate + fit$beta
  tested <- spread(pair, null$values)
  score <- difference(d, relative_column(d, tested, learnt, adjusted), arm, shares = found$shares)
  whole <- if (d$pooled[1]) d else transform(d, stratum = block)
  classical <- sd(pair$risk) < 1e-9 && !d$clustered[1] && (stratified || !d$blocked[1])
  observed <- if (classical) difference(whole, column(d, tested), arm)$variance else
    variance_of_rows(pair, null$values)
  log_rank <- score$estimate * null$information /
    sqrt(log_rank_variance(pair, fit$beta) * score$variance / observed)
  # Strata of under ten units in an arm vary at least as their totals do.
  if (stratified && max(table(pair$block)) < 10) {
    totals <- rowsum((2 * pair$side - 1) * pair$share * fit$values, pair$block)
    plain <- difference(whole, column(d, learnt[, arm]), arm)$variance
    found$variance <- found$variance * max(1, sum(totals^2) / plain)
  }
  list(found = found, log_rank = log_rank, df = if (classical) Inf else score$df)
}

figures_of <- function(...) {
  with(hazard_ratio(...), {
    limits <- invert(bent(found, log_rank, df), found, qt(0.975, found$df))
    figures(found, log_rank, limits, scales$ratio, test_df = df)
  })
}
expect_designs("plain", figures_of, setdiff(rownames(designs), "lopsided pairs"))
expect_designs("stratified", function(...) figures_of(..., stratified = TRUE),
               c("blocks", "incomplete blocks", "weighted blocks", "small blocks"))
expect_designs("breslow", function(...) figures_of(..., ties = "breslow"), "simple")

# Each pair of arms, straight from coxph and survdiff.
d <- rows_of("three arms")
pairs <- lapply(list(0:1, c(0, 2), 1:2), function(arms) {
  own <- d[d$arm %in% arms, ]
  treated <- as.numeric(own$arm == arms[2])
  found <- contrast_of(hazard_values(own$time, own$event, treated), treated)
  test <- survival::survdiff(survival::Surv(time, event) ~ arm, own)
  c(exp(found[1]) * c(1, found[2]), sign(test$obs[2] - test$exp[2]) * sqrt(test$chisq),
    pchisq(test$chisq, 1, lower.tail = FALSE))
})
agree(figures_of(d, 2, FALSE)[c(1:3, 5)], pairs[[2]], 1e-7)
expect("pairwise", pairs)
expect("events", rowsum(d$event, d$arm))

# Margins within the bend to either side of 1, and one beyond it.
for (name in c("simple", "weighted clusters")) {
  with(hazard_ratio(rows_of(name), 1, FALSE), {
    statistic <- vapply(log(c(0.999, 1.001, 1.5)), bent(found, log_rank, df), 0)
    expect(c("margins", name), rbind(statistic, 2 * pt(-abs(statistic), found$df)))
  })
}

# The bend alone, for estimates with an error of 0.5 and log-rank statistics far from Wald's.
for (case in list(c(1.1, 1.5), c(0.9, 2.6), c(-1.1, -1.9), c(-0.8, -2.1), c(0.1, 1),
                  c(0.1, -0.6))) {
  found <- list(estimate = case[1], variance = 0.25, df = 30)
  statistic <- bent(found, case[2], Inf)
  expect(c("bend", case), invert(statistic, found, 2, 3),
         vapply(c(-0.6, -0.2, -0.05, 0.05, 0.2, 0.6), statistic, 0))
}

# The test of all arms joins the two log-rank statistics by their ratios' correlation. Johansen's
# constant takes the control's variance as its average over the two comparisons.
values <- lapply(1:2, function(arm) {
  with(d[d$arm %in% c(0, arm), ], split(hazard_values(time, event, as.numeric(arm > 0)), arm))
})
of_mean <- function(x) var(x) / NROW(x)
control <- of_mean(sapply(values, `[[`, 1))
treated <- sapply(values, function(own) of_mean(own[[2]]))
chi_squared <- mahalanobis(sapply(pairs[1:2], `[`, 3), c(0, 0), cov2cor(control + diag(treated)))
precisions <- 1 / c(mean(diag(control)), treated)
a <- sum((1 - precisions / sum(precisions))^2 / (c(table(d$arm)) - 1))
expect("all arms", chi_squared / (2 + a / 2), 8 / (3 * a))
