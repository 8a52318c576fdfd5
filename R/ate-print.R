# Useless covariates can seem to be worth a few units by chance, at any sample size.
is_real_gain <- function(gain) gain$extra.units >= 5 & gain$variance.ratio < 0.9995

#' @rdname summary.ate
#' @export
print.ate <- function(x, digits = 3, ...) {
  print_effects(with_labels(x), digits)
  invisible(x)
}

#' @rdname summary.ate
#' @export
print.summary.ate <- function(x, digits = 3, ...) {
  print_summary(with_labels(x), digits)
  invisible(x)
}

print_summary <- function(x, digits) {
  print_effects(x, digits)
  for (k in seq_along(x$outcome)) {
    of <- if (length(x$outcome) > 1) paste(", for", x$outcome[k])
    own <- function(table) {
      if (is.null(table$outcome)) return(table)
      whole <- if (is.null(table$subgroup)) TRUE else table$subgroup == "overall"
      table[table$outcome == x$outcome[k] & whole, ]
    }
    print_table(paste0("Arms", of), describe_arms(x, x$outcome[k], own(x$arms), digits))
    if (NROW(x$shift)) {
      print_table(paste0("Test of the adjusted against the unadjusted effect", of),
                  describe_shifts(scales_of(x)[match(x$outcome[k], effects_of(x)$outcome)],
                                  own(x$shift), digits))
    }
    members <- own(x$members)
    print_table(paste0("Members of the stack", of), data.frame(
      Learner = members$learner, Weight = format_fixed(members$weight, 2),
      "Variance saved alone" = format_percent(1 - members$variance.ratio), check.names = FALSE
    ))
    if (any(is_real_gain(own(x$gain)), na.rm = TRUE)) {
      top <- utils::head(own(x$importance[x$importance$share >= 0.01, ]), 8)
      print_table(paste0("Covariates that mattered most", of), data.frame(
        Covariate = top$covariate, "Share of the fit" = format_percent(top$share),
        check.names = FALSE
      ))
    }
  }
  if (length(x$notes)) writeLines(c("\nNotes", strwrap(x$notes, indent = 1, exdent = 3)))
}

describe_arms <- function(x, outcome, arms, digits) {
  table <- data.frame(Arm = arms$arm, Rows = format_count(arms$n))
  if (is_clustered(x)) table$Clusters <- format_count(arms$units)
  if (!all(is.na(arms$mean))) {
    of_quantiles <- all(methods_of(x)[effects_of(x)$outcome == outcome] == "woodruff")
    table[c(if (of_quantiles) "Quantile" else "Mean", "SE", "Unadjusted")] <-
      lapply(arms[c("mean", "std.error", "unadjusted.mean")], format_fixed,
             decimal_places(arms$std.error, digits))
  }
  if (is_adjusted(x)) {
    table[[if (x$cross_fit) "Held-out R2" else "In-sample R2"]] <- format_fixed(arms$r.squared, 3)
  }
  table
}

describe_shifts <- function(scale, shifts, digits) {
  places <- decimal_places(shifts$std.error, digits - 1)
  table <- data.frame(shifts$arm, format_fixed(shifts$estimate, places),
                      format_fixed(shifts$std.error, places), format_fixed(shifts$statistic, 2),
                      format_p(shifts$p.value))
  shift <- switch(scale, difference = "Shift", win_probability = "Shift in logit", "Shift in log")
  stats::setNames(table, c("Arm", shift, "SE", "t", "p-value"))
}

# For each effect: whether adjustment moved its outcome's effects beyond chance.
is_shifted <- function(x) {
  outcomes <- if (length(x$outcome) > 1) x$shift$outcome else rep(x$outcome, NROW(x$shift))
  effects_of(x)$outcome %in% outcomes[x$shift$beyond.chance]
}

shift_caution <- paste("Adjustment moved the estimate beyond chance, so a covariate may have been",
                       "changed by treatment.\nNo saving is claimed: see the notes in summary().")

is_adjusted <- function(x) any(x$learner != "none") || !is.null(x$modelled)

is_clustered <- function(x) any(grepl("cluster", x$design))

print_effects <- function(x, digits) {
  cat(describe_title(x), "\n", describe_fit(x), "\n\n", sep = "")
  if (count_groups(x) > 1) print_groups(x, digits) else print_one_group(x, digits)
  writeLines(closing_notes(x))
}

describe_title <- function(x) paste0(describe_effects(x), "; the control is \"", x$control, "\"")

closing_notes <- function(x) {
  modelled <- if (!is.null(x$modelled)) {
    paste(if (isTRUE(x$dropout)) "Dropout was" else "Missing outcomes were", "modelled in",
          paste(unique(range(x$modelled)), collapse = " to "),
          "rows; the unadjusted effect leaves those out.")
  }
  averaged <- if (!is.null(x$factors)) {
    "Each effect is averaged equally over the other factors' levels, unlike a coefficient of lm()."
  }
  c(modelled, note_on_delta(x), note_on_unreached(x), averaged, note_on_target(x),
    notes_on_methods(x), effect_kind(x)$note)
}

note_on_target <- function(x) {
  linear <- any(x$learner %in% c("ols", "lasso", "ridge", "stepwise"))
  if (linear && !x$cross_fit && is.null(x[["target"]])) {
    "The interval is for these units. For their population, give target = \"population\"."
  }
}

method_notes <- c(
  rare = "Most of an arm has one value, so the interval allows for other values being rare.",
  score = "A rate's interval and test are the score method's.",
  "log-rank" = "A hazard ratio's p-value is that of the log-rank test.",
  woodruff = "A quantile's interval is Woodruff's, which may be lopsided, and its test inverts it."
)

notes_on_methods <- function(x) unname(method_notes[names(method_notes) %in% methods_of(x)])

# Where outcomes are on different scales, each row says its own.
scale_column <- function(x) if (varies(scales_of(x))) list(Scale = sub("_", " ", scales_of(x)))

comparison_labels <- function(x) {
  if (length(other_than_arms(x))) return(x$effects$term)
  rep_len(paste(arms_of(x)[-1], "vs", x$control), nrow(x$effects))
}

print_one_group <- function(x, digits) {
  count <- nrow(x$effects)
  kind <- effect_kind(x)
  tables <- c(x[c("effects", if (is_adjusted(x)) "unadjusted")], kind$rows)
  rows <- do.call(rbind, lapply(tables, `[`, 1:8))
  labels <- c(comparison_labels(x), if (is_adjusted(x)) rep("  unadjusted", count),
              names(kind$rows))
  rows$outcome <- labels %in% names(kind$columns)
  control <- rep(c(x$arms$mean[1], if (is_adjusted(x)) x$arms$unadjusted.mean[1]), each = count)
  control <- or_unreached(format_fixed(control, decimal_places(x$arms$std.error[1], digits - 1)),
                          control)
  lines <- data.frame(label = labels, depth = 0, row = seq_along(labels))
  write_outline(lines[order(rep_len(seq_len(count), nrow(rows))), ],
                c(if (any(has_arm_values(x))) list(Control = c(control, "", "")),
                  effect_columns(rows, x$conf.level, digits)))
  cat("\n", paste0(describe_gain(x), "\n"), sep = "")
}

print_groups <- function(x, digits) {
  effects <- x$effects
  count <- length(arms_of(x))
  controls <- x$arms[rep(seq(1, nrow(x$arms), count), each = count - 1), ]
  saved <- sub("NA%", "NA", sprintf("%.0f%%", saved_percent(x)))
  control <- or_unreached(by_outcome_places(controls$mean, controls, digits - 1), controls$mean)
  control[!has_arm_values(x)] <- ""
  columns <- c(
    list(Rows = rep(format_count(colSums(matrix(x$arms$n, count))), each = count - 1)),
    if (any(has_arm_values(x))) list(Control = control), scale_column(x),
    effect_columns(effects, x$conf.level, digits - 1)[-2],
    effect_kind(x)$columns,
    if (is_adjusted(x)) list(Saved = replace(saved, is_shifted(x), "?"))
  )
  write_outline(outline(effects, comparison_labels(x)), columns)
  if (is_adjusted(x)) cat("\nSaved: the share of the variance that adjustment removed.\n")
  if (any(is_shifted(x))) cat("?: ", shift_caution, "\n", sep = "")
}

saved_percent <- function(x) round(100 * (1 - x$gain$variance.ratio)) + 0

describe_effects <- function(x) {
  subject <- if (length(x$outcome) > 1) {
    paste(length(x$outcome), "outcomes")
  } else {
    paste0(without_marker(x$outcome), event_label(x$event))
  }
  effect_kind(x)$title(subject)
}

# A title that begins "Hazard ratio of" need not say so again.
without_marker <- function(outcome) {
  if (!grepl("^(hazard_ratio|win_probability)\\(", outcome)) return(outcome)
  tryCatch(column_name(str2lang(outcome)[[2]]), error = function(e) outcome)
}

event_label <- function(event) if (!is.null(event)) paste0(" = \"", event, "\"")

describe_fit <- function(x) {
  span <- function(values) paste(unique(range(values)), collapse = " to ")
  size <- c(paste(format_count(size_of(x)[["rows"]]), "rows"),
            if (is_clustered(x)) paste(format_count(size_of(x)[["units"]]), "clusters"),
            if (x$dropped > 0) paste(format_count(x$dropped), "dropped"),
            if (!is.null(x$weighted.by)) paste("weighted by", x$weighted.by))
  used <- x$learner != "none"
  method <- c(unique(x$learner[used]), if (!x$cross_fit) "not cross-fitted",
              if (any(x$folds > 0)) paste(span(x$folds[used]), "folds"),
              if (any(x$repeats > 1)) paste(span(x$repeats[used]), "repeats"))
  events <- if (length(x$outcome) > 1) sprintf("%s = \"%s\"", names(x$event), x$event)
  paste0("Design: ", paste(unique(x$design), collapse = " or "), " (", toString(size), ").",
         if (any(used)) paste0(" Learner: ", toString(method), "."),
         if (length(events)) paste0("\nEvents: ", toString(events), "."), key_lines(x))
}

key_lines <- function(x) paste(sprintf("\n%s", attr(x, "key")), collapse = "")

describe_gain <- function(x) {
  if (!is_adjusted(x)) return("No adjustment was made, so nothing was gained from covariates.")
  if (any(is_shifted(x))) return(shift_caution)
  saved <- 1 - x$gain$variance.ratio
  if (anyNA(saved)) return("The gain from covariates cannot be told.")
  unit <- if (is_clustered(x)) "clusters" else "units"
  worth <- ifelse(saved > 0.9999, "", paste0(", worth ", format_count(x$gain$extra.units),
                                             " more ", unit))
  labels <- if (is.null(x$factors)) x$arms$arm[-1] else x$effects$term
  paste0(if (length(saved) > 1) paste0(labels, ": "), ifelse(
    is_real_gain(x$gain),
    paste0("Adjustment saved ", format_percent(saved), " of the variance",
           if (scales_of(x)[1] == "win_probability") " on the logit scale", worth, "."),
    paste0("With adjustment nothing was gained beyond chance: the variance is ",
           format_percent(1 - saved), " of the unadjusted one.")
  ))
}
