# Whether the sequential interval, and the usual one, ever exclude 0 in a trial with no effect.
score_looks <- function(looks, batch, planned, share = 0.5, noise = rnorm, learner = "lasso") {
  total <- NULL
  wrong <- c(sequential = FALSE, usual = FALSE)
  for (look in seq_len(looks)) {
    d <- data.frame(id = (look - 1) * batch + seq_len(batch), w = rbinom(batch, 1, share),
                    x = rnorm(batch), z = rnorm(batch))
    d$y <- d$x + noise(batch)
    part <- trial_moments(y ~ w, d, ~ x + z, ~ id, folds = 3)
    total <- if (is.null(total)) part else merge(total, part)
    fit <- suppressMessages(ate(total, learner = learner))
    wrong <- wrong | c(prod(confint(fit, sequential = planned)), prod(confint(fit))) > 0
  }
  wrong
}
