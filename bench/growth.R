# How time and memory grow with ten times the subgroups or blocks, each of the same size. It is the
# part `groups` of memory.R.

grouped_trial <- function(groups, each) {
  d <- data.frame(group = factor(rep(seq_len(groups), each = each)), arm = 0:1)
  d$x <- rnorm(nrow(d))
  d$y <- d$x + rnorm(nrow(d))
  d$first <- replace(d$y, runif(nrow(d)) < 0.2, NA)
  d$second <- replace(d$first + rnorm(nrow(d)), runif(nrow(d)) < 0.2, NA)
  d
}

# The fewer groups, the rows of each, and the call. One split keeps the work on each row equal.
grouped_cases <- list(
  subgroups = list(40, 200, quote(ate(y ~ arm, d, subgroups = ~ group))),
  adjusted = list(40, 200, quote(ate(y ~ arm, d, ~ x, "ols", subgroups = ~ group, repeats = 1))),
  bounds = list(40, 200, quote(attrition_bounds(first ~ arm, d, subgroups = ~ group))),
  dropout = list(40, 200, quote(ate(cbind(first, second) ~ arm, d, ~ x, "ols", repeats = 1,
                                    subgroups = ~ group, missing = "dropout"))),
  modelled.ols = list(200, 20, quote(ate(first ~ arm, d, ~ x, "ols", blocks = ~ group, repeats = 1,
                                         missing = "model"))),
  modelled.default = list(200, 20, quote(ate(first ~ arm, d, ~ x, blocks = ~ group, repeats = 1,
                                             missing = "model"))),
  compared = list(9, 200, quote(compare_subgroups(ate(y ~ arm, d, subgroups = ~ group))))
)

# The time is of a second call, so that starting Java flatters no ratio.
ten_times_the_groups <- function() {
  by_row(names(grouped_cases), function(name) {
    case <- grouped_cases[[name]]
    runs <- vapply(case[[1]] * c(1, 10), function(groups) {
      make <- bquote(local({
        d <- .(grouped_trial)(.(groups), .(case[[2]]))
        suppressMessages(.(case[[3]]))
        d
      }))
      measure(make, bquote(suppressMessages(.(case[[3]]))))
    }, c(seconds = 0, mb = 0))
    data.frame(case = name, groups = 10 * case[[1]], t(runs[, 2]),
               growth = t(runs[, 2] / runs[, 1]))
  })
}
