# Ordinary trials of many shapes, for judging the default learner: each kind of outcome under each
# kind of signal. Each gives a data frame with the outcome y, the treatment w, and covariates.

# Each draws outcomes around a signal whose standard deviation is about 1.
shape_outcomes <- list(
  score = function(s) s + rnorm(length(s)),
  scale = function(s) pmin(10, pmax(0, round(7 + 2 * s + 1.5 * rnorm(length(s))))),
  count = function(s) rpois(length(s), exp(1 + 0.8 * s)),
  visits = function(s) rnbinom(length(s), mu = exp(0.5 + 0.7 * s), size = 1.5),
  spending = function(s) {
    rbinom(length(s), 1, plogis(s - 1)) * exp(3 + 0.5 * s + 0.6 * rnorm(length(s)))
  },
  duration = function(s) rweibull(length(s), 1.5, exp(0.6 * s)),
  rate = function(s) rbinom(length(s), 20, plogis(s - 2)) / 20,
  event = function(s) rbinom(length(s), 1, plogis(1.5 * s - 1))
)

# Of independent normal columns.
shape_signals <- list(
  straight = function(z) 0.8 * z[, 1] + 0.5 * (z[, 2] > 0) + 0.5 * z[, 4],
  curved = function(z) 0.7 * pmin(z[, 1]^2, 5) - 0.7 + 0.7 * sin(2 * z[, 4]),
  stepped = function(z) 1.5 * (z[, 1] > 0.5) - (z[, 3] > 0) + (abs(z[, 4]) > 1) - 0.3,
  interacting = function(z) sign(z[, 2]) * 0.8 * z[, 1] + 0.8 * pmax(z[, 4], 0) * (z[, 5] > 0),
  diffuse = function(z) rowSums(z) / sqrt(ncol(z)),
  # The signal is seen only through the same outcome, measured before the trial.
  baseline = function(z) z[, 1]
)

draw_shape <- function(outcome, signal, n, share) {
  z <- matrix(rnorm(n * if (signal == "diffuse") 25 else 6), n)
  s <- shape_signals[[signal]](z)
  w <- as.numeric(sample(n) <= n * share)
  z[, 2] <- z[, 2] > 0
  z[, 3] <- exp(z[, 3])
  if (signal == "baseline") z[, c(1, 4)] <- replicate(2, shape_outcomes[[outcome]](s))
  data.frame(y = shape_outcomes[[outcome]](s + 0.2 * w), w, z)
}

# The default's rules were chosen without the third that is `set.aside`.
shapes <- local({
  all <- expand.grid(outcome = names(shape_outcomes), signal = names(shape_signals),
                     stringsAsFactors = FALSE)
  k <- seq_len(nrow(all))
  sizes <- c(400, 50, 1000, 400, 150, 5000, 400)
  data.frame(all, n = replace(sizes[k %% 7 + 1], c(13, 27, 43), 50000),
             share = ifelse(k %% 5 == 0, 0.25, 0.5), set.aside = k %% 3 == 0)
})
