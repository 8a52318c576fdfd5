# Restricted means, survival and incidence at a horizon. survfit checks the plain oracle.
source("oracle-rates.R", local = TRUE)
horizon <- 6

# By row and time, what a row's weight has been multiplied by. As a block's rows are censored, the
# arm's rows that stay there gain, and the total of the blocks that follow their censoring is held.
censoring_factors <- function(d, w, times) {
  factors <- matrix(1, nrow(d), length(times))
  count <- function(rows) ave(as.numeric(rows), d$block, FUN = sum)
  follows <- d$blocked & count(d$time > 0) >= 3
  for (s in seq_along(times)[-1]) {
    stays <- d$time > times[s - 1]
    lost <- d$time == times[s - 1] & d$cause == 0
    follows <- follows & count(stays | lost) >= 2
    own <- count((stays | lost) & w > 0)
    of_others <- 5 / (4 + own)
    gone <- count(lost & w > 0) + of_others * count(lost & w == 0)
    others <- own - 1 + of_others * count((stays | lost) & w == 0)
    gain <- ifelse(count(lost) > 0, gone / (others - gone + gone / count(lost)), 0)
    now <- factors[, s - 1]
    moving <- follows & stays & w > 0
    raised <- (now * (1 + gain))[moving]
    now[moving] <- raised * sum((w * now)[moving]) / sum(w[moving] * raised)
    factors[, s] <- now
  }
  factors
}

# One arm's estimate plus each row's influence, as a martingale integral. `w` is 0 in other arms.
pseudo_values <- function(d, w, kind) {
  times <- sort(unique(d$time[d$time <= horizon]))
  at_risk <- outer(d$time, times, ">=") * censoring_factors(d, w, times)
  risk <- colSums(w * at_risk) / sum(w)
  martingale <- function(counts) {
    jumps <- outer(d$time, times, "==") * counts * at_risk
    hazard <- colSums(w * jumps) / colSums(w * at_risk)
    list(hazard = hazard, steps = sweep(jumps - sweep(at_risk, 2, hazard, "*"), 2, risk, "/"))
  }
  any <- martingale(d$cause > 0)
  first <- martingale(d$cause == 1)
  curve <- cumprod(1 - any$hazard)
  before <- c(1, head(curve, -1))
  later <- function(terms) rev(cumsum(rev(terms)))
  area <- later(curve * diff(c(times, horizon)))
  incidence <- later(before * first$hazard)
  through_curve <- function(after) -drop(any$steps %*% (after / (1 - any$hazard)))
  switch(kind,
         survival = min(curve) + through_curve(min(curve)),
         restricted = times[1] + area[1] + through_curve(area),
         incidence = incidence[1] + through_curve(c(incidence[-1], 0)) +
           drop(first$steps %*% before))
}

values_of <- function(d, kind) {
  block <- if (d$pooled[1]) d$stratum else d$block
  w <- d$w * ave(d$w, block, FUN = sum) / ave(d$w, block, d$arm, FUN = sum)
  rowSums(vapply(0:max(d$arm), function(arm) {
    (d$arm == arm) * pseudo_values(d, w * (d$arm == arm), kind)
  }, d$time))
}

for (kind in c("restricted", "survival", "incidence")) {
  expect_designs(kind, function(d, arm, adjusted) {
    wald(difference(d, column(d, values_of(d, kind), adjusted), arm))
  }, setdiff(rownames(designs), "lopsided pairs"))
}

# With no covariates, an arm's variance is survfit's times n / (n - 1).
d <- rows_of("three arms")
n <- c(table(d$arm))
curves <- survival::survfit(survival::Surv(time, event) ~ arm, d)
causes <- summary(survival::survfit(survival::Surv(time, factor(cause)) ~ arm, d), horizon)
peers <- list(restricted = summary(curves, rmean = horizon)$table[, c("rmean", "se(rmean)")],
              survival = with(summary(curves, horizon), cbind(surv, std.err)),
              incidence = cbind(causes$pstate[, 2], causes$std.err[, 2]))
for (kind in names(peers)) {
  peer <- peers[[kind]] * cbind(1, sqrt(n / (n - 1)))
  values <- split(values_of(d, kind), d$arm)
  agree(c(sapply(values, mean), sapply(values, sd) / sqrt(n)), peer)
  expect(c(kind, "survfit"), t(peer))
}
expect("events", rowsum(d$event * (d$time <= horizon), d$arm))
expect("first causes", rowsum((d$cause == 1) * (d$time <= horizon), d$arm))

for (kind in c("survival", "incidence")) {
  expect_designs(paste(kind, "score"), function(d, arm, adjusted) {
    score(d, values_of(d, kind), adjusted, scales$ratio, censored = TRUE)
  }, c("simple", "weighted clusters"))
}

# The effect on compliers' restricted mean is the ratio of two effects of assignment.
d <- rows_of("simple")
values <- values_of(d, "restricted")
expect("compliers", of_estimatr(estimatr::iv_robust(values ~ took | arm, d))[1:2])
