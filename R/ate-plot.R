#' Plot the result of [ate()]
#'
#' @param x A result of [ate()].
#' @param which `"effects"` is a forest plot of the rows of [effect_table()]: each arm's events over
#'   its rows, subgroups under their variable with the test of interaction, and each adjusted
#'   interval above the unadjusted one. Outcomes of very different sizes get scales of their own,
#'   and an interval over three times as wide as the median may end in an arrow. `"tuning"` shows
#'   the held-out error along each tuning parameter, from the first repeat of the first outcome.
#'   `"balance"` shows the standardized differences from the control, for the 25 least balanced
#'   columns. `"curves"` draws each arm's adjusted survival or incidence through the horizons of
#'   [survival_at()] or [incidence_at()], with pointwise bands and the numbers at risk. `"visits"`
#'   draws each arm's adjusted mean, and the effects, with the outcomes taken as visits.
#' @param outcome Which curve to draw, or with `visit` which measure; by default the first.
#' @param null,alternative A margin, as in [tidy.ate()], which the forest plot draws as a dashed
#'   line. Its intervals are then those of that test.
#' @param adjust `"max_t"` draws simultaneous intervals, which hold for all the effects together.
#' @param unadjusted Whether to draw the unadjusted intervals too. Each holds by itself.
#' @param family Which effects those are, as in [tidy.ate()].
#' @param ... Graphical parameters, such as `main`, `xlab`, `xlim` and `col`.
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' fit <- ate(len ~ supp, ToothGrowth, covariates = ~ dose + log(dose), learner = "lasso")
#' plot(fit)
#' plot(fit, "tuning")
#' plot(fit, "balance")
#' @export
plot.ate <- function(x, which = c("effects", "tuning", "balance", "curves", "visits"), ...,
                     adjust = NULL, family = "all", unadjusted = is.null(c(adjust, null)),
                     null = NULL, alternative = "two.sided", outcome = NULL) {
  switch(check_choice(which, "which", c("effects", "tuning", "balance", "curves", "visits")),
         effects = plot_forest(with_labels(x), adjust, family, list(...),
                               check_flag(unadjusted, "unadjusted"), null, alternative),
         tuning = plot_tuning(x, list(...)),
         balance = plot_balance(with_labels(x), list(...)),
         curves = plot_curves(with_labels(x), outcome, list(...)),
         visits = plot_visits(with_labels(x), outcome, list(...)))
  invisible(x)
}

plot_tuning <- function(x, given) {
  if (!nrow(x$tuning)) {
    fail("This fit has no tuning curve. The default, ridge, stepwise, logistic, boosting and the ",
         "lasso have one, unless the lasso is nested.")
  }
  tuning <- x$tuning
  if (!is.null(tuning$outcome)) tuning <- tuning[tuning$outcome == tuning$outcome[1], ]
  curves <- split(tuning, factor(tuning$model, unique(tuning$model)))
  if (length(curves) > 1) {
    old <- graphics::par(mfrow = rev(grDevices::n2mfrow(length(curves))),
                         mar = c(4, 4, 2, 1))
    on.exit(graphics::par(old))
  }
  for (curve in curves) {
    on_log <- curve$parameter[1] == "lambda" && all(curve$value > 0)
    plot_curve(if (on_log) log(curve$value) else curve$value, curve$error, curve$std.error,
               curve$chosen, given, main = curve$model[1],
               ylab = paste("Held-out", if (curve$model[1] == "logistic") "deviance" else "error"),
               xlab = if (on_log) "log(lambda)" else curve$parameter[1])
  }
}

plot_balance <- function(x, given) {
  if (!nrow(x$balance)) fail("This fit has no covariates that vary, so no balance to show.")
  old <- graphics::par("mar")
  on.exit(graphics::par(mar = old))
  plot_differences(structure(x$balance, dimnames = list(rownames(x$balance), arms_of(x)[-1])), 0.1,
                   paste0("Standardized difference from \"", x$control, "\""), given)
}

arm_symbols <- c(19, 17, 15, 18, 1, 2, 0, 5)
arm_colours <- c("#0b5cad", "#d55e00", "#009e73", "#cc79a7")

# The least balanced rows of a matrix with a column for each arm.
plot_differences <- function(balance, least, label, given, guides = NULL) {
  balance <- balance[utils::head(order(-apply(abs(balance), 1, max)), 25), , drop = FALSE]
  labels <- shorten(rownames(balance), 28)
  graphics::par(mar = label_margins(labels))
  at <- open_rows(labels, c(-1, 1) * max(least, abs(balance)), 0, given, main = "Covariate balance",
                  xlab = label)
  graphics::abline(h = at, v = guides, col = "grey88")
  symbols <- rep_len(arm_symbols, ncol(balance))
  colours <- rep_len(arm_colours, ncol(balance))
  graphics::matpoints(balance, at, pch = symbols, col = colours)
  if (ncol(balance) > 1) legend_above(colnames(balance), col = colours, pch = symbols)
}

label_margins <- function(labels) {
  inches <- min(max(graphics::strwidth(labels, "inches")), 0.45 * graphics::par("fin")[1])
  c(4.5, 1.8 + inches / graphics::par("csi"), 4.5, 1.5)
}

# Opens a plot with a labelled row for each item, from the top down, and returns their heights.
open_rows <- function(labels, limits, reference, given, ...) {
  at <- rev(seq_along(labels))
  draw(graphics::plot, given, x = limits, y = c(0.5, length(labels) + 0.5), type = "n", yaxt = "n",
       ylab = "", ...)
  graphics::mtext(labels, side = 2, at = at, las = 1, line = 0.6, cex = graphics::par("cex"))
  graphics::abline(v = reference, lty = 3)
  at
}

legend_above <- function(labels, ...) {
  graphics::legend("bottom", legend = labels, inset = c(0, 1), horiz = TRUE, bty = "n", xpd = TRUE,
                   ...)
}
