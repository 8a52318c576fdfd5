# What the plots of curves, visits and tipping points share.

# The rows of the arms and of the effects in the whole trial, for some outcomes in their order.
overall_rows <- function(table, outcomes) {
  table <- table[table$subgroup == "overall" & table$outcome %in% outcomes, ]
  table[order(match(table$outcome, outcomes)), ]
}

chosen_measure <- function(layout, outcome) {
  measures <- unique(layout$measure)
  if (is.null(outcome)) outcome <- measures[1]
  layout[layout$measure == check_choice(outcome, "outcome", measures), ]
}

# Pointwise Wald limits of the arms' values, which for a share are on the logit scale.
arm_limits <- function(arms, level, df, share) {
  reach <- outer(stats::qt((1 + level) / 2, df) * arms$std.error, c(-1, 1))
  if (!share) return(arms$mean + reach)
  mean <- pmin(1, pmax(0, arms$mean))
  inside <- mean > 1e-9 & mean < 1 - 1e-9
  limits <- cbind(mean, mean)
  limits[inside, ] <- stats::plogis(stats::qlogis(mean) + reach / (mean * (1 - mean)))[inside, ]
  limits
}

# The control is grey and solid. Lines and symbols differ too, for print without colour.
arm_styles <- function(count, colours = NULL) {
  if (is.null(colours)) colours <- c("grey35", rep_len(arm_colours, count - 1))
  list(col = rep_len(colours, count), lty = rep_len(c(1, 5, 4, 3, 6, 2), count),
       pch = rep_len(arm_symbols, count))
}

# Text shrinks on a small device. The result restores the old settings, given to par().
small_text <- function(width = 5, height = 4.5) {
  size <- max(0.6, min(graphics::par("cex"), graphics::par("fin") / c(width, height)))
  graphics::par(cex = size, las = 1, mgp = c(2, 0.6, 0), tcl = -0.3, mar = graphics::par("mar"))
}

# Labels cut to some inches.
fitted_labels <- function(labels, inches, ...) {
  labels <- one_line(labels)
  widths <- pmax(0.01, graphics::strwidth(labels, "inches", ...))
  shorten(labels, pmax(5, floor(nchar(labels) * inches / widths + 1e-6)))
}

# A key of the arms across the top of the figure, in as many columns as fit.
arm_key <- function(arms) {
  room <- graphics::par("fin")[1] - 0.2
  sample <- 4.5 * graphics::par("cin")[1] * graphics::par("cex")
  labels <- fitted_labels(arms, room - sample)
  widest <- max(graphics::strwidth(labels, "inches")) + sample
  columns <- max(1, min(length(arms), room %/% widest))
  rows <- ceiling(length(arms) / columns)
  list(labels = labels, columns = ceiling(length(arms) / rows), rows = rows)
}

draw_key <- function(key, styles, top, ...) {
  graphics::legend(graphics::grconvertX(0.5, "nfc"), top, key$labels, xjust = 0.5, bty = "n",
                   ncol = key$columns, xpd = NA, col = styles$col, lty = styles$lty, lwd = 1.6,
                   text.width = max(graphics::strwidth(paste0(key$labels, "m"))), ...)
}

value_axis <- function(percent) {
  at <- graphics::axTicks(2)
  labels <- if (percent) paste0(with_point(format(100 * at, trim = TRUE)), "%") else TRUE
  graphics::axis(2, at, labels)
}

side_label <- function(label, line) {
  graphics::mtext(fitted_labels(label, 1.25 * graphics::par("pin")[2]), 2, line, las = 0,
                  cex = graphics::par("cex"))
}

given_or <- function(given, name, default) if (is.null(given[[name]])) default else given[[name]]

draw_title <- function(title) {
  if (!length(title)) return()
  graphics::text(graphics::grconvertX(0.5, "nfc"), from_top(graphics::par("csi")),
                 fitted_labels(title, 0.95 * graphics::par("fin")[1], font = 2), font = 2, xpd = NA)
}
