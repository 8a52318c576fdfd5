# Score tests of rates, as vignettes/designs.md describes them.

# The derivative of an arm's log likelihood for each row, where its rate is held at `p`. An arm of
# two strata has a row of `strata` for each, with its rate and its share.
pull_at <- function(p, strata) {
  if (nrow(strata) == 1) return((strata[1, 1] - p) / (p * (1 - p)))
  # Each stratum's likeliest rate solves own - q = pull q (1 - q).
  likeliest <- function(pull) {
    (1 + pull - sqrt((1 + pull)^2 - 4 * pull * strata[, 1])) / (2 * pull)
  }
  root(function(pull) sum(strata[, 2] * likeliest(pull)) - p, c(-1e7, 1.1e7))
}

# Miettinen and Nurminen's statistic for two arms, the control first. `arms` holds their strata.
two_rates <- function(arms, sizes, scale, null) {
  rates <- vapply(arms, function(strata) sum(strata[, 1] * strata[, 2]), 0)
  inverse <- make.link(scale$family)$linkinv
  both <- function(p) c(p, inverse(scale$link(p) + null))
  pulls <- function(p) mapply(pull_at, both(p), arms)
  slope <- function(p) sum(sizes * pulls(p) / vapply(both(p), scale$slope, 0))
  ends <- switch(scale$family, identity = c(max(0, -null), min(1, 1 - null)),
                 log = c(0, min(1, exp(-null))), logit = 0:1)
  gap <- if (nrow(arms[[1]]) > 1) 1e-4 else 1e-13
  ends <- ends + c(gap, -gap)
  p <- if (slope(ends[1]) < 0) ends[1] else root(slope, ends)
  sign(diff(scale$link(rates)) - null) * sqrt(sum(sizes * pulls(p) * (rates - both(p))))
}

# The arms as two strata of risk that explain a share of their variance, with the stratum of high
# risk as small as the rates allow, and then as large.
risk_strata <- function(rates, explained) {
  if (explained < 1e-10) return(list(lapply(rates, cbind, 1)))
  odds <- rates / (1 - rates)
  lapply(c(max(odds) * explained, min(odds) / explained), function(wanted) {
    Map(function(rate, own) {
      high <- min(own / explained, max(own * explained, wanted))
      apart <- sqrt(explained * rate * (1 - rate) * c(high, 1 / high))
      cbind(pmin(1, pmax(0, rate + c(-1, 1) * apart)), c(1, high) / (1 + high))
    }, rates, odds)
  })
}

# Kish's sizes of the arms, over the design effect unless rows are binomial.
effective_sizes <- function(d, values, censored) {
  whole <- if (d$pooled[1]) d else transform(d, stratum = block)
  plain <- on_scale(whole, column(d, values), 1, scales$difference)
  sizes <- 1 / with(plain$cells, rowsum(share^2 * working, arm))[, 1]
  effect <- plain$variance / sum(plain$means * (1 - plain$means) / (sizes - 1))
  kept <- if (censored || d$uneven[1]) 1 / max(1, effect) else 1
  list(tested = kept * sizes * (1 - 1 / sum(sizes)), divisors = kept * (sizes - 1),
       df = if (d$uneven[1]) plain$df else Inf)
}

# The score test and interval in a trial of two arms. Variance beyond the binomial one shrinks the
# sizes, and variance that was explained makes strata, of which the less favourable count.
score <- function(d, values, adjusted, scale = scales$difference, censored = FALSE) {
  found <- on_scale(d, column(d, values, adjusted), 1, scale)
  sizes <- effective_sizes(d, values, censored)
  slopes <- vapply(found$means, scale$slope, 0)
  binomial <- sum(slopes^2 * found$means * (1 - found$means) / sizes$divisors)
  excess <- max(0, found$variance - binomial) / (binomial + sum((slopes / sizes$tested)^2) / 2)
  bounds <- risk_strata(found$means, 1 - found$variance / binomial)
  statistic <- function(null) {
    each <- vapply(bounds, two_rates, 0, sizes$tested / (1 + excess), scale, null)
    each[which.min(abs(each))]
  }
  figures(found, statistic(0), invert(statistic, found, qt(0.975, sizes$df)), scale, sizes$df)
}
