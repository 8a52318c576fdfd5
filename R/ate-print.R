contrast_names <- c(difference = "Difference in means", ratio = "Ratio of means",
                    lift = "Relative lift", odds_ratio = "Odds ratio")

# Useless covariates can seem to be worth a few units by chance, at any sample size.
is_real_gain <- function(gain) gain$extra.units >= 5 & gain$variance.ratio < 0.9995

#' @rdname summary.ate
#' @export
print.ate <- function(x, digits = 3, ...) {
  print_effects(x, digits)
  invisible(x)
}

#' @rdname summary.ate
#' @export
print.summary.ate <- function(x, digits = 3, ...) {
  print_effects(x, digits)
  arms <- data.frame(Arm = x$arms$arm, Rows = format_count(x$arms$n))
  if (grepl("cluster", x$design)) arms$Clusters <- format_count(x$arms$units)
  places <- decimal_places(x$arms$std.error, digits)
  arms[c("Mean", "SE", "Unadjusted")] <- lapply(x$arms[c("mean", "std.error", "unadjusted.mean")],
                                                format_fixed, places)
  if (x$learner != "none") {
    arms[[if (x$cross_fit) "Held-out R2" else "In-sample R2"]] <- format_fixed(x$arms$r.squared, 3)
  }
  print_table("Arms", arms)
  print_table("Members of the stack", data.frame(
    Learner = x$members$learner, Weight = format_fixed(x$members$weight, 2),
    "Variance saved alone" = format_percent(1 - x$members$variance.ratio), check.names = FALSE
  ))
  if (any(is_real_gain(x$gain))) {
    top <- utils::head(x$importance[x$importance$share >= 0.01, ], 8)
    print_table("Covariates that mattered most", data.frame(
      Covariate = top$covariate, "Share of the fit" = format_percent(top$share), check.names = FALSE
    ))
  }
  if (length(x$notes)) writeLines(c("\nNotes", strwrap(x$notes, indent = 1, exdent = 3)))
  invisible(x)
}

print_effects <- function(x, digits) {
  cat(contrast_names[[x$contrast]], " of ", x$outcome,
      if (!is.null(x$event)) paste0(" = \"", x$event, "\""), " by ", x$treatment,
      "; the control is \"", x$control, "\"\n", describe_fit(x), "\n\n", sep = "")
  adjusted <- x$learner != "none"
  rows <- rbind(x$effects, if (adjusted) x$unadjusted)
  labels <- c(paste(x$arms$arm[-1], "vs", x$control),
              if (adjusted) rep("  unadjusted", nrow(x$effects)))
  places <- decimal_places(rows$std.error, digits)
  table <- cbind(
    format_fixed(rows$estimate, places), format_fixed(rows$std.error, places),
    paste0("[", format_fixed(rows$conf.low, places), ", ", format_fixed(rows$conf.high, places),
           "]"),
    vapply(rows$p.value, format.pval, "", digits = 2, eps = 1e-16)
  )
  dimnames(table) <- list(labels, c("Estimate", "SE", paste0(100 * x$conf.level, "% interval"),
                                    "p-value"))
  print(table[order(rep_len(seq_len(nrow(x$effects)), nrow(rows))), , drop = FALSE], quote = FALSE,
        right = TRUE)
  cat("\n", paste0(describe_gain(x), "\n"), sep = "")
}

describe_fit <- function(x) {
  size <- c(paste(format_count(sum(x$arms$n)), "rows"),
            if (grepl("cluster", x$design)) paste(format_count(sum(x$arms$units)), "clusters"),
            if (x$dropped > 0) paste(format_count(x$dropped), "dropped"))
  method <- c(x$learner, if (!x$cross_fit) "not cross-fitted",
              if (x$folds > 0) paste(x$folds, "folds"),
              if (x$repeats > 1) paste(x$repeats, "repeats"))
  paste0("Design: ", x$design, " (", toString(size), ").",
         if (x$learner != "none") paste0(" Learner: ", toString(method), "."))
}

describe_gain <- function(x) {
  if (x$learner == "none") return("No adjustment was made, so nothing was gained from covariates.")
  saved <- 1 - x$gain$variance.ratio
  unit <- if (grepl("cluster", x$design)) "clusters" else "units"
  worth <- ifelse(saved > 0.9999, "", paste0(", worth ", format_count(x$gain$extra.units),
                                             " more ", unit))
  paste0(if (length(saved) > 1) paste0(x$arms$arm[-1], ": "), ifelse(
    is_real_gain(x$gain),
    paste0("Adjustment saved ", format_percent(saved), " of the variance", worth, "."),
    paste0("With adjustment nothing was gained beyond chance: the variance is ",
           format_percent(1 - saved), " of the unadjusted one.")
  ))
}

print_table <- function(title, table) {
  if (nrow(table)) {
    cat("\n", title, "\n", sep = "")
    print(table, row.names = FALSE)
  }
}

# Enough places to show the smallest standard error to `digits` digits.
decimal_places <- function(std.error, digits) {
  if (!any(std.error > 0)) return(digits)
  max(0, digits - 1 - floor(log10(min(std.error[std.error > 0]))))
}

format_fixed <- function(x, places) {
  if (places > 8) sprintf("%.4g", x) else sprintf("%.*f", as.integer(places), round(x, places) + 0)
}

format_percent <- function(x) sprintf("%.1f%%", round(100 * x, 1) + 0)

format_count <- function(x) formatC(x, format = "f", digits = 0, big.mark = ",")
