# One entry for each kind of outcome, under the name that bridge/TrialArguments.java knows it by.
#
# `marker` is the function that stands for it in a formula, and `label` what refusals call it.
# `measure` is what a table calls an arm's value, if not its mean.
# `terms` gives, from the marker's arguments, those that no covariate may repeat.
# `read` gives the `columns` and any `constants` for the engine, and any `event`, `status` or
# `remark`, which the result prints.
outcome_kinds <- function() {
  censored <- list(label = "a censored time", terms = censored_terms)
  list(mean = list(terms = identity, read = read_columns),
       ratio_of = list(marker = ratio_of, label = "ratio_of()", terms = identity,
                       read = read_columns),
       restricted_mean = c(marker = restricted_mean, measure = "restricted mean", censored,
                           read = read_censored),
       survival_at = c(marker = survival_at, measure = "survival", censored, read = read_survival),
       incidence_at = list(marker = incidence_at, label = "a censored time", terms = censored_terms,
                           measure = "incidence", read = read_incidence),
       hazard_ratio = list(marker = hazard_ratio, label = "a hazard ratio", terms = censored_terms,
                           read = read_hazard),
       win_probability = list(marker = win_probability, label = "a win probability",
                              terms = identity, read = read_ranked),
       quantile_of = list(marker = quantile_of, label = "a quantile", measure = "quantile",
                          terms = quantile_terms, read = read_quantile),
       index_of = list(marker = index_of, label = "an index", terms = index_terms,
                       measure = "index", read = read_index))
}

# By outcome; NULL if all are means.
measures_in <- function(roles) {
  kinds <- outcome_kinds()[kinds_of(roles)]
  measures <- vapply(kinds, function(kind) c(kind$measure, "mean")[1], "")
  if (any(measures != "mean")) unname(measures)
}

# What a result's effects are, for the methods that print and use it. Only `name` and `title` are
# always there: see complier_effect() for the rest.
effect_kind <- function(x) {
  if (!is.null(x$take.up)) return(complier_effect(x))
  if (inherits(x, "subgroup_comparisons")) return(subgroup_effect(x))
  names <- unique(scale_names(x)[!is.na(x$effects$df) | all(is.na(x$effects$df))])
  if (length(names) > 1) {
    title <- function(subject) paste("Effects on", subject, "of", x$treatment)
    return(list(name = "Effect", title = title))
  }
  list(name = names, title = function(subject) paste(names, "of", subject, "by", x$treatment))
}

# What a result has in place of each arm's effect against the control; NULL if it has those.
other_than_arms <- function(x) if (is.null(x$factors)) effect_kind(x)$label else "a factorial"
