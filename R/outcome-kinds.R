# One entry for each kind of outcome, under the name that bridge/StudyArguments.java knows it by.
#
# `marker` is the function that stands for it in a formula, and `label` what refusals call it.
# `terms` gives, from the marker's arguments, those that no covariate may repeat.
# `read` gives the `columns` and any `constants` for the engine, and any `event` or `status`.
outcome_kinds <- function() {
  censored <- list(label = "a censored time", terms = censored_terms, read = read_censored)
  list(mean = list(terms = identity, read = read_columns),
       ratio_of = list(marker = ratio_of, label = "ratio_of()", terms = identity,
                       read = read_columns),
       restricted_mean = c(marker = restricted_mean, censored),
       survival_at = c(marker = survival_at, censored))
}

# What a result's effects are, for the methods that print and use it. Only `name` and `title` are
# always there: see complier_effect() for the rest.
effect_kind <- function(x) {
  if (!is.null(x$take.up)) return(complier_effect(x))
  name <- contrast_names[[x$contrast]]
  list(name = name, title = function(subject) paste(name, "of", subject, "by", x$treatment))
}

# What a result has in place of each arm's effect against the control; NULL if it has those.
other_than_arms <- function(x) if (is.null(x$factors)) effect_kind(x)$label else "a factorial"
