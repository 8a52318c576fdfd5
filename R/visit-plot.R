# Each arm's adjusted mean by visit, above the effects.

plot_visits <- function(x, outcome, given) {
  visits <- read_visits(x, outcome)
  arms <- overall_rows(x$arms, visits$outcome)
  effects <- overall_rows(x$effects, visits$outcome)
  own <- match(visits$outcome[1], x$effects$outcome)
  count <- length(arms_of(x))
  old <- small_text(height = 5.5)
  on.exit(graphics::par(old))
  key <- arm_key(arms_of(x))
  top <- 0.2 + 1.5 * length(given[["main"]])
  styles <- arm_styles(count, given[["col"]])
  inches <- graphics::par("csi") * c(3.4, 4.6, top + key$rows + 0.9, 1)
  page <- graphics::par("fin")
  # Two panels in one figure leave a layout of the user's own as it is.
  panel <- function(from, to) {
    room <- page[2] - inches[1] - inches[3]
    graphics::par(mai = inches + room * c(from, 0, 1 - to, 0))
  }
  panel(0.46, 1)
  share <- are_shares(x)[own]
  limits <- arm_limits(arms, x$conf.level, stats::median(effects$df, na.rm = TRUE), share)
  draw_visits(visits, arms$mean, limits, styles, share,
              given[!names(given) %in% c("main", "col", "xlab", "ylab")])
  side_label(given_or(given, "ylab", visits$label[1]), 3.4)
  draw_title(given[["main"]])
  draw_key(key, styles, from_top(top * graphics::par("csi")), pch = styles$pch)
  panel(0, 0.4)
  graphics::par(new = TRUE)
  null <- scale_property(effects$scale[1], "null")
  draw_visits(visits, effects$estimate, cbind(effects$conf.low, effects$conf.high),
              lapply(styles, `[`, -1), in_percent(x)[own], given[names(given) == "xlim"], null)
  side_label(sub("_", " ", sub("^(.)", "\\U\\1", effects$scale[1], perl = TRUE)), 3.4)
  places <- graphics::grconvertX(visits$at, to = "nfc") * page[1]
  room <- 0.92 * min(diff(places), 2 * (page[1] - max(places)))
  graphics::axis(1, visits$at, fitted_labels(visits$visit, room), gap.axis = 0)
  graphics::title(xlab = given_or(given, "xlab", "Visit"))
}

# The outcomes that are one measure's visits, with their names and their places along the axis.
read_visits <- function(x, outcome) {
  layout <- attr(x, "layout")
  visits <- if (is.null(layout$visit)) {
    data.frame(outcome = x$outcome, visit = shown_names(x, x$outcome), measure = NA)
  } else {
    chosen_measure(layout, outcome)
  }
  own <- x$effects$outcome %in% visits$outcome
  if (nrow(visits) < 2 || length(other_than_arms(x)) || varies(measures_of(x)[own]) ||
        !all(has_arm_values(x)[own])) {
    fail("A plot of visits compares the arms on one measure at two visits or more, as from ",
         "cbind(week1, week2) ~ arm or with `visit`.")
  }
  numbers <- visit_numbers(if (is.null(layout$visit)) visits$outcome else visits$visit)
  spaced <- all(is.finite(numbers)) && !is.unsorted(numbers, strictly = TRUE)
  visits$at <- if (spaced) numbers else seq_along(numbers)
  visits$label <- paste(c(sub("^(.)", "\\U\\1", measures_of(x)[own][1], perl = TRUE),
                          stats::na.omit(shown_names(x, visits$measure[1]))), collapse = " of ")
  visits
}

# The values are by visit and then by line. Lines stand apart, so that no bar hides another.
draw_visits <- function(visits, values, limits, styles, percent, given, null = NULL) {
  count <- length(values) / nrow(visits)
  step <- min(diff(visits$at), diff(range(visits$at)) / 5) * min(0.1, 0.4 / count)
  at <- outer((seq_len(count) - (count + 1) / 2) * step, visits$at, "+")
  reach <- range(values, limits, null, finite = TRUE)
  padding <- c(-1, 1) * diff(range(visits$at)) / nrow(visits)^2
  draw(graphics::plot, given, x = range(visits$at) + padding,
       y = reach, type = "n", bty = "l", xaxt = "n", yaxt = "n", xlab = "", ylab = "")
  value_axis(percent)
  graphics::axis(1, visits$at, FALSE)
  graphics::abline(h = null, lty = 3)
  edges <- graphics::par("usr")[3:4]
  graphics::segments(at, pmax(limits[, 1], edges[1]), y1 = pmin(limits[, 2], edges[2]),
                     col = styles$col)
  graphics::matlines(t(at), t(matrix(values, count)), col = styles$col, lty = styles$lty, lwd = 1.6)
  graphics::points(at, values, col = styles$col, pch = styles$pch)
}
