# The true effects of the sweep's trials, overall and in group "a", from many trials together.

sweep_truth <- function(cell) {
  if (cell$effect == "none" && cell$outcome != "shifted") return(rep(no_effect(cell), 2))
  # A stratified hazard ratio depends on who shares a block, so it is of the arms as drawn.
  drawn <- cell$outcome == "stratified_hazard"
  trials <- lapply(seq_len(if (drawn) 500 else 1000), function(trial) {
    d <- if (drawn) sweep_trial(cell) else with_both_arms(cell)
    if (cell$weights == "no") d$weight <- 1
    wanted <- c("arm", "weight", "group", "y", "second", "by", "time", "event", "share")
    c(d[intersect(wanted, names(d))],
      list(stratum = d$block + 1000 * trial, exit_rate = d$exit_rate))
  })
  rows <- list2DF(do.call(Map, c(list(c), trials)))
  rows <- rows[rows$arm < 2, ]
  if (cell$outcome == "index") rows <- with_index(rows)
  if (cell$outcome == "shifted") rows$y <- rows$y + sweep_delta * rows$arm * lost_share(cell, rows)
  c(true_effect(cell, rows), true_effect(cell, rows[rows$group == "a", ]))
}

with_index <- function(rows) {
  z <- function(values) {
    moments <- stats::cov.wt(cbind(values), rows$weight * (rows$arm == 0))
    (values - moments$center) / sqrt(c(moments$cov))
  }
  replace(rows, c("y", "by"), list((z(rows$y) - z(rows$second)) / 2, 1))
}

# By row, the share of the treated in its group who lack the outcome.
lost_share <- function(cell, rows) {
  drawn <- by_row(1:500, function(trial) subset(sweep_trial(cell), arm == 1, c(y, weight, group)))
  if (cell$weights == "no") drawn$weight <- 1
  vapply(split(drawn, drawn$group), function(d) weighted.mean(is.na(d$y), d$weight), 0)[rows$group]
}

no_effect <- function(cell) {
  if (cell$outcome %in% hazard_outcomes) return(1)
  if (cell$outcome == "win" && cell$contrast == "difference") return(0.5)
  as.numeric(cell$contrast %in% c("ratio", "odds_ratio"))
}

# Each row once in each arm, with that arm's `share` of the trial.
with_both_arms <- function(cell) {
  d <- sweep_rows(cell)
  both <- Map(function(own, arm) {
    data.frame(d[c("block", "weight", "group", "exit_rate")], own, arm,
               share = mean(d$arm == arm))
  }, sweep_potentials(cell, d), 0:1)
  do.call(rbind, both)
}

true_effect <- function(cell, rows) {
  if (cell$outcome %in% hazard_outcomes) return(true_hazard_ratio(rows))
  if (cell$outcome == "win") {
    chance <- true_win_probability(rows)
    return(if (cell$contrast == "odds_ratio") chance / (1 - chance) else chance)
  }
  total <- function(name) tapply(rows$weight * rows[[name]], rows$arm, sum)
  if (cell$outcome == "compliers") return(unname(diff(total("y")) / diff(total("by"))))
  values <- if (cell$outcome %in% c("median_time", quantile_outcomes)) {
    vapply(split(rows, rows$arm), true_quantile, 0, sweep_probability(cell))
  } else {
    total("y") / total("by")
  }
  switch(cell$contrast, difference = values[[2]] - values[[1]], ratio = values[[2]] / values[[1]],
         lift = values[[2]] / values[[1]] - 1, odds_ratio = exp(diff(qlogis(unname(values)))))
}

true_quantile <- function(rows, probability) {
  order <- order(rows$y)
  rows$y[order][which.max(cumsum(rows$weight[order]) >= probability * sum(rows$weight))]
}

true_win_probability <- function(rows) {
  shares <- proportions(rowsum(rows$weight * cbind(1 - rows$arm, rows$arm), rows$y), 2)
  sum(shares[, 2] * (cumsum(shares[, 1]) - shares[, 1] / 2))
}

# Where hazards are not proportional, it depends on the arms' shares and on the censoring.
true_hazard_ratio <- function(rows) {
  if (is.null(rows$event)) {
    exit <- rexp(nrow(rows), rows$exit_rate)
    rows$event <- rows$time <= exit
    rows$time <- pmin(rows$time, exit)
    rows$weight <- rows$weight * rows$share
    rows$stratum <- 1
  }
  rows <- rows[!is.na(rows$time), ]
  fit <- survival::coxph.fit(cbind(as.double(rows$arm)), survival::Surv(rows$time, rows$event),
                             rows$stratum, NULL, NULL, survival::coxph.control(), rows$weight,
                             "efron", NULL, resid = FALSE)
  exp(fit$coefficients[[1]])
}
