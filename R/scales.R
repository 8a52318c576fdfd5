# What each effect's figure is, and how it is tested. Outcomes of one result may differ in both.

# By the names of infer/Scale.java. `link` takes a figure to the scale of its test, where no effect
# is 0; `inverse` takes it back; and `slope` is the derivative of that, given the figure.
logged_scale <- function(name, null = 1) {
  list(name = name, null = null, logged = TRUE, link = if (null == 1) log else log1p,
       inverse = if (null == 1) exp else expm1, slope = function(figure) figure + 1 - null)
}

effect_scales <- list(
  difference = list(name = "Difference in means", null = 0, logged = FALSE, link = identity,
                    inverse = identity, slope = function(figure) rep(1, length(figure))),
  ratio = logged_scale("Ratio of means"), lift = logged_scale("Relative lift", null = 0),
  odds_ratio = logged_scale("Odds ratio"), hazard_ratio = logged_scale("Hazard ratio"),
  win_probability = list(name = "Win probability", null = 0.5, logged = FALSE,
                         link = stats::qlogis, inverse = stats::plogis,
                         slope = function(figure) figure * (1 - figure)),
  win_odds = logged_scale("Win odds")
)

# By effect. Before version 2.2.0, all were on the scale of the contrast.
scales_of <- function(x) {
  if (is.null(x$effects$scale)) rep(x$contrast, nrow(x$effects)) else x$effects$scale
}

scale_property <- function(scales, name) {
  unlist(lapply(effect_scales, `[[`, name)[scales], use.names = FALSE)
}

# Applies one of each scale's functions to a vector or a matrix with a row for each effect.
by_scale <- function(scales, name, values) {
  scales <- rep_len(scales, length(values))
  for (scale in unique(scales)) {
    values[scales == scale] <- effect_scales[[scale]][[name]](values[scales == scale])
  }
  values
}

# Whether any effect is tested on another scale than it is reported on.
is_transformed <- function(x) any(scales_of(x) != "difference")

# Hazard ratios and win probabilities compare two arms, and leave neither a value of its own.
has_arm_values <- function(x) !scales_of(x) %in% c("hazard_ratio", "win_probability", "win_odds")

# The estimates and their covariance on the scale of the tests.
on_test_scale <- function(fit) {
  scales <- scales_of(fit)
  slopes <- by_scale(scales, "slope", fit$effects$estimate)
  list(value = by_scale(scales, "link", fit$effects$estimate),
       covariance = fit$vcov / tcrossprod(slopes))
}

# By effect, what gave its test and interval, as infer/Pivot.java names it.
methods_of <- function(x) {
  methods <- attr(x, "methods")
  if (!is.null(methods)) return(methods)
  replace(rep("wald", nrow(x$effects)), which(x$first.stage$fieller %in% TRUE), "fieller")
}

# The effects whose limits only the engine can give at another level.
needs_engine <- function(x) {
  !methods_of(x) %in% c("wald", "fieller", if (has_old_hazards(x)) "log-rank")
}

# Version 2.2.0 gave a hazard ratio Wald's interval, and fitted no pair without the control.
has_old_hazards <- function(x) {
  stored <- c(attr(x, "joint"), attr(x, "asked"))
  "log-rank" %in% stored[grepl("method", names(stored))]
}

# The effects whose intervals can be far from Wald's however many rows there are.
has_own_shape <- function(x) methods_of(x) %in% c("woodruff", "separated", "rare")

# The effects whose statistics the covariance does not describe, whatever their first stage.
is_apart <- function(x) has_own_shape(x) | x$effects$std.error %in% c(0, NA, NaN)

# What a title calls each effect.
scale_names <- function(x) {
  names <- scale_property(scales_of(x), "name")
  ifelse(methods_of(x) == "woodruff", sub("means", "quantiles", names), names)
}
