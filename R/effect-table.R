#' A table of the effects, ready for a report
#'
#' Formats a result as a journal would print it: each arm's events over its rows, or its rows and
#' adjusted value; the effect with its interval; the p-value; and subgroups' levels under their
#' variable, with the test of interaction. Lifts, and differences in shares, are in percent. For the
#' numbers themselves, use `tidy`.
#'
#' In R Markdown and Quarto, a result prints as this table. So do comparisons; joint tests, bounds,
#' checks and randomization tests print as their `tidy` tables.
#'
#' @param x A result of [ate()], [compare_arms()] or [compare_subgroups()].
#' @param digits The significant digits of the smallest standard error, which fix the places.
#' @param conf.level,adjust,family,null,alternative As in [tidy.ate()].
#' @return A data frame of text, for `write.csv` or any package that makes tables.
#' @seealso [plot.ate()], `vignette("clinical-trial", "crossEstimation")`
#' @examples
#' effect_table(ate(len > 20 ~ supp, ToothGrowth, subgroups = ~ I(dose > 1)))
#' @export
effect_table <- function(x, digits = 2, conf.level = x$conf.level, adjust = NULL, family = "all",
                         null = NULL, alternative = "two.sided") {
  if (!inherits(x, c("ate", "arm_comparisons"))) {
    fail("`x` must be a result of ate(), compare_arms() or compare_subgroups(), but is ",
         describe(x), ".")
  }
  x <- with_labels(x)
  effects <- reported_effects(x, adjust, family, conf.level, null = null, alternative = alternative)
  rows <- report_rows(x, effects, check_count(digits, "digits"))
  arms <- stats::setNames(rows$arms, sprintf("%s, %s", names(rows$arms), arm_caption(effects)))
  # Two one-sided tests have the interval at a lower level.
  equivalence <- any(lengths(if (is.list(null)) null else list(null)) == 2)
  level <- if (equivalence) 2 * conf.level - 1 else conf.level
  table <- c(
    list(" " = paste0(strrep("  ", rows$lines$depth), rows$lines$label)), arms,
    stats::setNames(rows[c("effect", "p.value")],
                    c(paste0(effect_name(x), " [", if (identical(adjust, "max_t")) "joint ",
                             interval_name(level), "]"),
                      if (is.null(adjust)) "p-value" else "Adjusted p")),
    if (length(rows$interaction)) list("Interaction p" = rows$interaction)
  )
  structure(list2DF(table), class = c("effect_table", "data.frame"))
}

reported_effects <- function(x, adjust, family, level = x$conf.level, ...) {
  if (is.null(adjust)) return(tidy(x, level, ...))
  tidy(x, level, adjust = adjust, family = family, ...)
}

#' @export
print.effect_table <- function(x, ...) {
  # A heading's second half goes on a line of its own.
  headings <- regmatches(names(x), regexpr(", | (?=\\[)| (?=p$)|$", names(x), perl = TRUE), TRUE)
  columns <- Map(function(column, heading, side) format(c(heading, column), justify = side), x,
                 headings, c("left", rep("right", ncol(x) - 1)))
  writeLines(sub(" +$", "", do.call(paste, c(unname(columns), sep = "  "))))
  invisible(x)
}

# nolint start: object_name_linter.

#' @exportS3Method knitr::knit_print
knit_print.effect_table <- function(x, ..., caption = NULL, notes = NULL) {
  x[] <- lapply(x, escape_markdown)
  indents <- attr(regexpr("^ *", x[[1]]), "match.length")
  x[[1]] <- paste0(strrep("&nbsp;", 2 * indents), trimws(x[[1]]))
  as_markdown(x, c("l", rep("r", ncol(x) - 1)), caption, notes)
}

#' @exportS3Method knitr::knit_print
knit_print.ate <- function(x, ...) {
  shown <- with_labels(x)
  gain <- if (count_groups(x) == 1 || any(is_shifted(x))) describe_gain(shown)
  knit_print.effect_table(effect_table(x), caption = describe_title(shown),
                          notes = c(describe_fit(shown), gain, closing_notes(shown)))
}

#' @exportS3Method knitr::knit_print
knit_print.arm_comparisons <- function(x, ...) {
  knit_print.effect_table(effect_table(x), caption = describe_effects(x),
                          notes = c(attr(x, "key"), notes_on_methods(x)))
}

#' @exportS3Method knitr::knit_print
knit_print.ate_anova <- function(x, ...) {
  table <- as.data.frame(if (is.data.frame(x)) x else tidy(with_labels(x)))
  texts <- lapply(table, function(column) {
    text <- if (is.double(column)) with_point(vapply(column, format, "", digits = 3)) else column
    escape_markdown(replace(as.character(text), is.na(column), ""))
  })
  as_markdown(list2DF(texts), ifelse(vapply(table, is.numeric, NA), "r", "l"))
}

#' @exportS3Method knitr::knit_print
knit_print.attrition_bounds <- knit_print.ate_anova

#' @exportS3Method knitr::knit_print
knit_print.randomization_test <- knit_print.ate_anova

#' @exportS3Method knitr::knit_print
knit_print.trial_check <- knit_print.ate_anova

# nolint end

# knitr escapes the bar itself.
escape_markdown <- function(text) gsub("([][\\\\`*_<>$^~@#])", "\\\\\\1", text)

as_markdown <- function(table, align, caption = NULL, notes = NULL) {
  lines <- knitr::kable(as.data.frame(table), "pipe", row.names = FALSE, align = align,
                        col.names = escape_markdown(names(table)),
                        caption = if (length(caption)) escape_markdown(caption))
  notes <- escape_markdown(gsub("\n", " ", paste(notes, collapse = " ")))
  knitr::asis_output(paste(c("", "", lines, "", notes, ""), collapse = "\n"))
}
