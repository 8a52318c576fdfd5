# Adjusts the p-values of `effects`, which are those of the result `x`, in one family or several.
# `tested_at` gives the effects at another level, and `tails` is from count_tails().

adjust_families <- function(x, effects, tested_at, method, family, level, tails) {
  method <- check_choice(method, "adjust", c(stats::p.adjust.methods, "max_t"))
  if (method == "max_t" && is.na(tails)) {
    fail("The adjustment \"max_t\" is not supported for tests of equivalence. Use \"holm\".")
  }
  effects$p.adjusted <- NA_real_
  for (rows in split(seq_len(nrow(effects)), family_labels(family, effects), drop = TRUE)) {
    adjusted <- adjust_family(x, effects$p.value[rows], rows, method, level, tails)
    effects$p.adjusted[rows] <- adjusted$p.adjusted
    if (adjusted$level != level) {
      limits <- c("conf.low", "conf.high")
      effects[rows, limits] <- tested_at(adjusted$level)[rows, limits]
    }
  }
  effects
}

# For each effect, a label that its family shares; NA if it is in none.
family_labels <- function(family, effects) {
  if (is.character(family) && length(family) == 1) {
    overall <- effects$subgroup == "overall"
    family <- switch(check_choice(family, "family", c("all", "overall", "subgroups", "outcome")),
                     all = rep(TRUE, nrow(effects)), overall = overall, subgroups = !overall,
                     outcome = effects$outcome)
  }
  if (!is.atomic(family) || length(family) != nrow(effects)) {
    fail("`family` must be \"all\", \"overall\", \"subgroups\" or \"outcome\", or have a value ",
         "for each of the ", nrow(effects), " effects, but is ", describe(family), ".")
  }
  if (is.logical(family)) family[!family] <- NA
  if (all(is.na(family))) fail("`family` holds none of the effects.")
  family
}

adjust_family <- function(x, p.value, rows, method, level, tails) {
  if (method != "max_t") return(list(p.adjusted = stats::p.adjust(p.value, method), level = level))
  stage <- x$first.stage[rows, ]
  reply <- engine_call("adjust", list(
    method = method, p.value = p.value, tails = tails, apart = is_apart(x)[rows] + 0,
    first.stage = if (length(stage)) stage$estimate / stage$std.error,
    vcov = c(x$vcov[rows, rows]), conf.level = level
  ))
  list(p.adjusted = replace(reply$p.adjusted, is.na(p.value), NA), level = reply$level)
}
