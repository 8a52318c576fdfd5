# One simulated trial with everything that can be asked of it, for the tests and bench/coverage.R.
# There are 300 rows, or 40 clusters of 5 to 15. Of these rows, 40 are in the group "small".
study_trial <- function(clustered = FALSE) {
  units <- if (clustered) 40 else 300
  unit <- rep(seq_len(units), if (clustered) sample(5:15, units, TRUE) else rep(1, units))
  n <- length(unit)
  noise <- function() rnorm(n) + if (clustered) rnorm(units, sd = 0.4)[unit] else 0
  cell <- sample(rep_len(0:3, units))[unit]
  d <- data.frame(unit, block = unit %% 2, w = cell %% 2, v = cell %/% 2, x1 = noise(),
                  x2 = rnorm(n), x3 = runif(n), region = sample(rep_len(1:2, units))[unit],
                  group = sample(c(rep("small", 40), rep_len(c("a", "b"), n - 40))))
  base <- d$x1 + sin(2 * d$x2)
  d$y <- 5 + base + d$w * (1 + 0.5 * d$x2) + (rexp(n) - 1) * (1 + 0.5 * d$w) + 0.5 * noise()
  d$idle <- ifelse(runif(n) < 0.15, NA, base + noise())
  d$sessions <- 1 + rpois(n, exp(0.5 + 0.4 * d$x2))
  d$orders <- rbinom(n, d$sessions, 0.2 + 0.1 * d$w + 0.4 * pnorm(d$x1))
  # The weights vary a hundredfold, and the effect with them.
  d$k <- 100^d$x3
  d$skewed.by.k <- base + d$w * d$x3 + noise()
  # Those who would take the treatment do better without it, too.
  keen <- noise()
  d$took <- as.double(keen + 1.5 * d$w > 1)
  d$barely.took <- as.double(keen + 0.25 * d$w > 0.5)
  d$of.took <- base + 2 * d$took + 2 * keen + 0.5 * noise()
  d$of.barely <- base + 2 * d$barely.took + 2 * keen + 0.5 * noise()
  d$of.cells <- base + d$w + 0.5 * d$v - d$w * d$v + (1 + d$v) * noise()
  d
}

study_covariates <- ~ x1 + x2 + x3

# Whether each interval covers the truth, and each test keeps its true null.
score_study <- function(clustered, learner = "auto") {
  d <- study_trial(clustered)
  fit <- function(formula, ...) {
    suppressWarnings(suppressMessages(ate(formula, d, study_covariates, learner,
                                          clusters = if (clustered) ~ unit, ...)))
  }
  covers <- function(table, truth) table$conf.low <= truth & truth <= table$conf.high
  many <- fit(cbind(y, idle, ratio_of(orders, sessions)) ~ w, subgroups = ~ group + region)
  truth <- rep(c(1, 0, 0.1), each = 6)
  each <- covers(tidy(many), truth)
  tests <- anova(many)$p.value > 0.05
  cells <- fit(of.cells ~ w * v)
  all_cover <- function(fit, truth) all(covers(tidy(fit, adjust = "max_t"), truth))
  c(outcome = each[1], with.holes = each[7], ratio = each[13], subgroup.of.40 = each[4],
    ratio.in.subgroup.of.40 = each[16], subgroup.of.half = each[5],
    weights = covers(tidy(fit(skewed.by.k ~ w, weights = ~ k)), 100 / 99 - 1 / log(100)),
    compliers = covers(tidy(fit(of.took ~ took | w)), 2),
    weak.first.stage = covers(tidy(fit(of.barely ~ barely.took | w)), 2),
    main.effect = covers(tidy(cells)[1, ], 0.5), interaction = covers(tidy(cells)[3, ], -1),
    pair = covers(tidy(compare_arms(cells))[6, ], 0),
    max_t.of.18 = all_cover(many, truth),
    max_t.of.pairs = all_cover(compare_arms(cells), c(1, 0.5, 0.5, -0.5, -0.5, 0)),
    anova.of.arms = anova(fit(idle ~ w * v))$p.value[1] > 0.05,
    anova.of.groups = tests[2], anova.of.regions = tests[3])
}

# The estimate and standard error of a peer's fit, for its last coefficient.
peer_figures <- function(fit) unname(utils::tail(cbind(fit$coefficients, fit$std.error), 1)[1, ])
