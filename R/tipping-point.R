#' How far the missing outcomes must differ to change the conclusion
#'
#' For a fit with `missing = "model"` or `"dropout"`, finds the least `delta` of [ate()] that makes
#' a significant effect not significant, or the reverse: first in the arm that is compared, and then
#' in the control. It needs no refit and no data, and holds the degrees of freedom at the fit's.
#'
#' It is for each arm's effect on a mean in the whole trial. For a binary outcome the shift is in
#' the chance of the event. The plot shifts both arms at once, and shades where the effect is
#' significant.
#'
#' @param fit A result of [ate()].
#' @param conf.level,null,alternative As in [tidy.ate()]. They say what the conclusion is.
#' @param x A result of `tipping_point`.
#' @param outcome The outcome to plot; by default the last, which is the last visit.
#' @param term The effect to plot; by default the first.
#' @param ... For `plot`, graphical parameters such as `main`, `xlim` and `ylim`.
#' @return A list whose `points`, which `tidy` gives, has two rows for each effect: its `term`; the
#'   `arm` that is shifted, and the share of it that is `missing`; the `delta`, which is `NA` if no
#'   shift changes the conclusion; the effect's figures at that shift; and its `outcome`.
#' @seealso [attrition_bounds()], `vignette("incomplete", "crossEstimation")`
#' @examples
#' growth <- transform(ToothGrowth, len = replace(len, c(1, 5, 9, 14, 40, 45, 52), NA))
#' tipping <- tipping_point(ate(len ~ supp, growth, ~ dose, "ols", missing = "model", seed = 1))
#' tipping
#' plot(tipping)
#' @export
tipping_point <- function(fit, conf.level = fit$conf.level, null = NULL,
                          alternative = "two.sided") {
  if (!inherits(fit, "ate")) fail("`fit` must be a result of ate(), but is ", describe(fit), ".")
  effects <- tidy(fit, conf.level, null = null, alternative = alternative)
  margins <- read_margins(effects, null, alternative, character(nrow(effects)))
  asked <- c(joint_arguments(fit), list(lower = margins[, 1], upper = margins[, 2]))
  asked$conf.level <- conf.level
  reply <- engine_call("tipping_point", asked, slight = TRUE)
  points <- reply_table(reply, "points")
  terms <- rep(rep_len(arms_of(fit)[-1], nrow(points) / 2), each = 2)
  outcomes <- if (length(fit$outcome) > 1) reply$outcome else rep(fit$outcome, nrow(points))
  points <- list2DF(c(list(term = paste0(fit$treatment, terms)), points, list(outcome = outcomes)))
  own <- match(paste(points$outcome, points$term), paste(effects$outcome, effects$term))
  tests <- describe_tests(effects, conf.level, null, alternative, in_percent(fit))
  given <- c(numeric(), fit[["delta"]])[points$arm]
  structure(list(points = points, effects = effects[unique(own), ], conf.level = conf.level),
            class = "tipping_point", asked = asked, notes = tests$notes,
            glossary = attr(fit, "glossary"), described = attr(fit, "described"),
            analysed = replace(numeric(nrow(points)), !is.na(given), given[!is.na(given)]),
            spreads = fit$arms$std.error[match(outcomes, c(fit$arms$outcome, fit$outcome))])
}

#' @rdname tipping_point
#' @export
tidy.tipping_point <- function(x, ...) {
  warn_of_dots(...)
  x$points
}

#' @export
print.tipping_point <- function(x, digits = 3, ...) {
  points <- with_labels(x)$points
  pairs <- matrix(points$arm, 2)
  cat("The least shift of one arm's missing outcomes that changes the conclusion",
      if (!varies(points$outcome)) paste(" on", points$outcome[1]), " at ",
      format(100 * (1 - x$conf.level)), "%\n\n", sep = "")
  number <- function(values) {
    ifelse(is.na(values), "none", with_point(vapply(values, format, "", digits = digits)))
  }
  places <- list(outcome = points$outcome,
                 subgroup = rep(paste(pairs[1, ], "vs", pairs[2, ]), each = 2))
  write_outline(outline(places, paste("Shift in", points$arm)), list(
    Missing = format_percent(points$missing),
    "p-value" = rep(format_p(x$effects$p.value), each = 2),
    Delta = number(points$delta), "Estimate there" = sub("none", "", number(points$estimate))
  ))
  if (length(attr(x, "notes"))) writeLines(c("", strwrap(attr(x, "notes"), 100)))
  invisible(x)
}

#' @rdname tipping_point
#' @export
plot.tipping_point <- function(x, ..., outcome = NULL, term = NULL) {
  given <- list(...)
  chosen <- function(value, name, all, default) {
    x$points[[name]] == if (is.null(value)) default else check_choice(value, name, unique(all))
  }
  rows <- which(chosen(outcome, "outcome", x$points$outcome, utils::tail(x$points$outcome, 1)) &
                  chosen(term, "term", x$points$term, x$points$term[1]))
  points <- with_labels(x)$points[rows, ]
  analysed <- attr(x, "analysed")[rows]
  reach <- 1.6 * max(abs(c(points$delta, analysed)), attr(x, "spreads")[rows], na.rm = TRUE)
  along <- lapply(c("xlim", "ylim"), function(name) {
    ends <- given_or(given, name, c(-reach, reach))
    seq(min(ends), max(ends), length.out = 61)
  })
  grid <- list(search = rows[1] %/% 2, in.arm = rep(along[[1]], 61),
               in.control = rep(along[[2]], each = 61))
  p.values <- engine_call("tipping_point", c(attr(x, "asked"), grid))$p.value
  old <- small_text()
  on.exit(graphics::par(old))
  graphics::par(mar = c(4.6, 4.2, 2.2, 1))
  draw_tipping(along, matrix(p.values, 61), 1 - x$conf.level, given)
  graphics::points(c(points$delta[1], analysed[1]), c(analysed[2], points$delta[2]), pch = 21,
                   bg = "white")
  graphics::points(analysed[1], analysed[2], pch = 19)
  label <- function(side) paste("Delta in", points$arm[side])
  graphics::title(xlab = fitted_labels(given_or(given, "xlab", label(1)), graphics::par("pin")[1]))
  side_label(given_or(given, "ylab", label(2)), 3)
  title <- paste("Tipping points for", shown_names(x, points$outcome[1]))
  draw_title(given_or(given, "main", title))
  key <- paste0("Shaded: p < ", format(1 - x$conf.level), ". Dot: as analysed. Circles: tipping.")
  graphics::mtext(key, 1, 3.3, at = graphics::grconvertX(0.5, "nfc"),
                  cex = 0.8 * graphics::par("cex"))
  invisible(x)
}

# Normal scores of the p-values are nearly linear in the shifts, which makes the border smooth.
draw_tipping <- function(along, p.values, alpha, given) {
  scores <- stats::qnorm(pmin(pmax(p.values, 1e-300), 0.999) / 2)
  border <- stats::qnorm(alpha / 2)
  draw(graphics::plot, given[!names(given) %in% c("main", "xlab", "ylab", "col")],
       x = range(along[[1]]), y = range(along[[2]]), type = "n", xaxs = "i", yaxs = "i", xlab = "",
       ylab = "")
  colour <- given_or(given, "col", adjusted_colour)[1]
  # An opaque tint shows no seams between the cells.
  tint <- grDevices::rgb(t(0.8 + 0.2 * grDevices::col2rgb(colour) / 255))
  graphics::.filled.contour(along[[1]], along[[2]], scores, c(-100, border), tint)
  for (line in grDevices::contourLines(along[[1]], along[[2]], scores, levels = border)) {
    graphics::lines(line, col = colour, lwd = 1.6)
  }
  graphics::abline(h = 0, v = 0, lty = 3)
  graphics::box()
}
