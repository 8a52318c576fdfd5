#' A table of the effects, ready for a report
#'
#' Formats a result as a journal would print it: each arm's events over its rows with their
#' percentage, and its adjusted mean unless the outcome is binary; the effect with its interval; the
#' p-value; and subgroups' levels under their variable, with the test of interaction. Lifts and risk
#' differences are in percent, and columns go by their attribute `label`. Footnotes name the event,
#' any horizon or quantile, the rows dropped, and any blocks, clusters or weights. For the numbers
#' themselves, use `tidy`.
#'
#' In R Markdown and Quarto, a result prints as this table. So do comparisons; joint tests, bounds,
#' checks and randomization tests print as their `tidy` tables.
#'
#' @param x A result of [ate()], [compare_arms()], [compare_subgroups()] or [attrition_bounds()]; or
#'   a named list of them, to set side by side.
#' @param std.error Whether to add the standard errors.
#' @param digits Each outcome gets as many decimal places as show its smallest standard error to
#'   this many digits: with 2, an error of 0.43 gives two places, and one of 4.3 gives one.
#' @param unadjusted Whether to add the unadjusted effects, at the fit's own level.
#' @param conf.level,adjust,family,null,alternative As in [tidy.ate()].
#' @return A data frame of text, for `write.csv` or any package that makes tables. Its
#'   attribute `notes` has the footnotes.
#' @seealso [plot.ate()], `vignette("clinical-trial", "crossEstimation")`
#' @examples
#' effect_table(ate(len > 20 ~ supp, ToothGrowth, subgroups = ~ I(dose > 1)))
#' effect_table(list(Raw = ate(len ~ supp, ToothGrowth),
#'                   Adjusted = ate(len ~ supp, ToothGrowth, ~ dose, "ancova")))
#' @export
effect_table <- function(x, digits = 2, conf.level = x$conf.level, adjust = NULL, family = "all",
                         null = NULL, alternative = "two.sided", unadjusted = FALSE,
                         std.error = FALSE) {
  if (is.list(x) && !is.object(x)) {
    level <- if (!missing(conf.level)) conf.level
    return(side_by_side(x, function(own) {
      effect_table(own, digits, c(level, own$conf.level)[1], adjust, family, null, alternative,
                   unadjusted, std.error)
    }))
  }
  if (!inherits(x, "attrition_bounds")) {
    return(table_of_effects(x, digits, conf.level, adjust, family, null, alternative, unadjusted,
                            check_flag(std.error, "std.error")))
  }
  if (length(c(adjust, null)) || !identical(conf.level, x$conf.level)) {
    fail("Bounds have no test to adjust or to set against a margin, and keep their `conf.level`.")
  }
  table_of_bounds(with_labels(x), check_count(digits, "digits"), check_flag(std.error, "std.error"))
}

new_effect_table <- function(lines, columns, notes) {
  labels <- list(" " = paste0(strrep("  ", lines$depth), lines$label))
  structure(list2DF(c(labels, columns)), class = c("effect_table", "data.frame"),
            notes = if (length(notes)) notes)
}

table_of_effects <- function(x, digits, conf.level, adjust, family, null, alternative, unadjusted,
                             std.error) {
  if (!inherits(x, c("ate", "arm_comparisons"))) {
    fail("`x` must be a result of ate(), compare_arms(), compare_subgroups() or ",
         "attrition_bounds(), or a named list of those, but is ", describe(x), ".")
  }
  x <- with_labels(x)
  effects <- reported_effects(x, adjust, family, conf.level, null = null, alternative = alternative)
  rows <- report_rows(x, effects, check_count(digits, "digits"))
  arms <- stats::setNames(lapply(rows$arms, `[`, -(1:2)),
                          vapply(rows$arms, function(column) toString(column[1:2]), ""))
  tests <- describe_tests(effects, conf.level, null, alternative, in_percent(x))
  columns <- c(
    arms, stats::setNames(rows["effect"], paste0(
      effect_name(x), " [", if (identical(adjust, "max_t")) "joint ", tests$interval, "]"
    )),
    if (std.error) list(SE = rows$std.error),
    stats::setNames(rows["p.value"], if (is.null(adjust)) "p-value" else "Adjusted p"),
    if (length(rows$interaction)) list("Interaction p" = rows$interaction),
    if (check_flag(unadjusted, "unadjusted")) unadjusted_column(x, rows)
  )
  notes <- c(if (has_unadjusted(x)) "Estimates are adjusted; counts are as observed.",
             report_notes(x, effects), tests$notes)
  new_effect_table(rows$lines, columns, notes)
}

unadjusted_column <- function(x, rows) {
  if (!inherits(x, "ate")) {
    fail("Comparisons have no `unadjusted` form. Make them from a fit with `learner = \"none\"`.")
  }
  if (!is_adjusted(x)) return(NULL)
  stats::setNames(rows["unadjusted"],
                  paste0(unadjusted_name(x), " [", interval_name(x$conf.level), "]"))
}

reported_effects <- function(x, adjust, family, level = x$conf.level, ...) {
  if (is.null(adjust)) return(tidy(x, level, ...))
  tidy(x, level, adjust = adjust, family = family, ...)
}

#' @export
print.effect_table <- function(x, ...) {
  # A heading's second half goes on a line of its own.
  joint <- ", (?!.*, )| (?=\\[[^[]*]$)| (?=p$)|$"
  headings <- regmatches(names(x), regexpr(joint, names(x), perl = TRUE), TRUE)
  columns <- Map(function(column, heading, side) format(c(heading, column), justify = side), x,
                 headings, c("left", rep("right", ncol(x) - 1)))
  writeLines(sub(" +$", "", do.call(paste, c(unname(columns), sep = "  "))))
  if (length(attr(x, "notes"))) writeLines(c("", strwrap(paste(attr(x, "notes"), collapse = " "))))
  invisible(x)
}

# nolint start: object_name_linter.

#' @exportS3Method knitr::knit_print
knit_print.effect_table <- function(x, ..., caption = NULL, notes = NULL) {
  notes <- unique(c(attr(x, "notes"), notes))
  x[] <- lapply(x, escape_markdown)
  indents <- attr(regexpr("^ *", x[[1]]), "match.length")
  x[[1]] <- paste0(strrep("&nbsp;", 2 * indents), trimws(x[[1]]))
  as_markdown(x, c("l", rep("r", ncol(x) - 1)), caption, notes)
}

#' @exportS3Method knitr::knit_print
knit_print.ate <- function(x, ...) {
  shown <- with_labels(x)
  gain <- if (count_groups(x) == 1 || any(is_shifted(x))) describe_gain(shown)
  knit_print.effect_table(effect_table(x, unadjusted = count_groups(x) == 1),
                          caption = describe_title(shown),
                          notes = c(describe_fit(structure(shown, key = NULL)), gain,
                                    closing_notes(shown)))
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

#' @exportS3Method knitr::knit_print
knit_print.tipping_point <- knit_print.ate_anova

#' @exportS3Method knitr::knit_print
knit_print.aa_test <- knit_print.ate_anova

# nolint end

# R Markdown reads an escaped bracket as mathematics, so a bracket is left alone unless it would
# make a link.
escape_markdown <- function(text) {
  text <- gsub("&(?=#?\\w+;)", "&amp;", one_line(text), perl = TRUE)
  text <- gsub("|", "&#124;", gsub("([\\\\`*_<>$^~@#])", "\\\\\\1", text), fixed = TRUE)
  gsub("\\](?=[[({])", "&#93;", text, perl = TRUE)
}

as_markdown <- function(table, align, caption = NULL, notes = NULL) {
  lines <- knitr::kable(as.data.frame(table), "pipe", row.names = FALSE, align = align,
                        col.names = escape_markdown(names(table)),
                        caption = if (length(caption)) escape_markdown(caption))
  notes <- escape_markdown(paste(notes, collapse = " "))
  knitr::asis_output(paste(c("", "", lines, "", notes, ""), collapse = "\n"))
}
