# Each arm's adjusted survival or incidence, with bands, above the numbers at risk.

plot_curves <- function(x, outcome, given) {
  curve <- read_curve(x, outcome)
  arms <- arms_of(x)
  old <- small_text(height = 3.5 + 0.4 * length(arms))
  on.exit(graphics::par(old))
  # Where a name is too long to stand beside its numbers, the arms' lines stand there instead.
  named <- max(graphics::strwidth(arms, "inches")) < 0.25 * graphics::par("fin")[1]
  labels <- if (named) one_line(arms) else character(length(arms))
  line <- graphics::par("csi")
  key <- arm_key(arms)
  top <- 0.2 + 1.5 * length(given[["main"]])
  left <- max(4.2, 1.9 + graphics::strwidth(labels, "inches") / line)
  graphics::par(mar = c(4.7 + length(arms), left, top + key$rows + 0.9, 1.3))
  styles <- arm_styles(length(arms), given[["col"]])
  draw(graphics::plot, given[!names(given) %in% c("main", "ylab", "col")], x = range(curve$times),
       y = if (curve$rises) range(0, curve$high) else 0:1, type = "n", bty = "l", yaxt = "n",
       xaxt = "n", xlab = curve$unit, ylab = "")
  value_axis(percent = TRUE)
  side_label(given_or(given, "ylab", if (curve$rises) "Cumulative incidence" else "Survival"), 3)
  for (arm in seq_along(arms)) {
    graphics::polygon(c(curve$times, rev(curve$times)), c(curve$low[arm, ], rev(curve$high[arm, ])),
                      col = grDevices::adjustcolor(styles$col[arm], 0.14), border = NA)
  }
  graphics::matlines(curve$times, t(curve$values), col = styles$col, lty = styles$lty, lwd = 1.6)
  write_at_risk(curve, labels, styles)
  draw_title(given[["main"]])
  draw_key(key, styles, from_top(top * line))
}

# Matrices by arm and time, where the first time is 0.
read_curve <- function(x, outcome) {
  layout <- attr(x, "layout")
  if (is.null(attr(x, "at.risk"))) {
    fail("This fit has no curve. Give survival_at() or incidence_at() several horizons, as in ",
         "survival_at(Surv(time, status), seq(30, 1800, 30)).")
  }
  repeated <- layout$measure %in% layout$measure[duplicated(layout$measure)]
  on_curves <- layout[repeated & !is.na(layout$horizon), ]
  own <- chosen_measure(on_curves, outcome)
  all <- x$arms[x$arms$outcome %in% on_curves$outcome, ]
  arms <- overall_rows(cbind(all, at.risk = attr(x, "at.risk")), own$outcome)
  rises <- attr(x, "measures")[match(own$outcome[1], x$outcome)] == "incidence"
  df <- stats::median(overall_rows(x$effects, own$outcome)$df, na.rm = TRUE)
  limits <- arm_limits(arms, x$conf.level, df, share = TRUE)
  from <- function(start, values) cbind(start, matrix(values, length(arms_of(x))))
  unit <- sub("^Time: .* in (\\w+)\\.$|.*", "\\1", attr(x, "key"))
  list(times = c(0, own$horizon), rises = rises, values = from(1 - rises, arms$mean),
       low = from(1 - rises, limits[, 1]), high = from(1 - rises, limits[, 2]),
       at.risk = from(arms$n[seq_along(arms_of(x))], arms$at.risk),
       unit = c(sprintf("Time (%s)", unit[nzchar(unit)]), "Time")[1])
}

# The numbers are known only at the horizons, so the axis has its ticks at some of those.
write_at_risk <- function(curve, labels, styles) {
  counts <- format_count(curve$at.risk)
  times <- with_point(vapply(signif(curve$times, 3 + (max(curve$times) >= 1000)), format, ""))
  room <- 1.6 * max(graphics::strwidth(c(counts, times)))
  shown <- tick_places(curve$times, room)
  graphics::axis(1, curve$times[shown], times[shown], gap.axis = 0)
  write <- function(...) graphics::mtext(side = 1, cex = graphics::par("cex"), ...)
  write("Number at risk", line = 3.3, at = from_left(0.1), adj = 0, font = 2)
  for (arm in seq_along(labels)) {
    write(labels[arm], line = 3.3 + arm, at = from_left(0.1), adj = 0, col = styles$col[arm])
    if (!nzchar(labels[arm])) {
      height <- graphics::grconvertY(0, "npc", "inches") - (3.9 + arm) * graphics::par("csi")
      graphics::lines(from_left(c(0.1, 0.1 + 2.4 * graphics::par("csi"))),
                      rep(graphics::grconvertY(height, "inches"), 2), xpd = NA, lwd = 1.6,
                      col = styles$col[arm], lty = styles$lty[arm])
    }
    write(matrix(counts, length(labels))[arm, shown], line = 3.3 + arm, at = curve$times[shown])
  }
}

# The round times if all of them are horizons, and otherwise as many as have room.
tick_places <- function(times, room) {
  for (count in 6:3) {
    round <- pretty(times, count)
    places <- match(signif(round[round <= max(times)], 9), signif(times, 9))
    if (!anyNA(places) && diff(round)[1] >= room) return(places)
  }
  room <- max(room, max(times) / 6.5)
  Reduce(function(kept, k) c(kept, k[times[k] - times[max(kept)] >= room]), seq_along(times))
}
