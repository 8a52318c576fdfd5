# The forest plot. `shown` holds tables of the same effects, the one that matters first, and `lines`
# is from outline().

plot_forest <- function(x, shown, lines, given) {
  effects <- shown[[1]]
  text <- effect_columns(effects, x$conf.level, 2)
  figures <- ifelse(is.na(effects$estimate), "not estimated", paste(text[[1]], text[[3]]))
  if (varies(scales_of(x))) {
    figures <- paste(scale_column(x)[[1]], figures)
    shown <- lapply(shown, on_own_links, scales_of(x))
  }
  axis <- forest_axis(x, do.call(rbind, lapply(shown, function(table) {
    cbind(table[1:8], outcome = effects$outcome)
  })))
  heading <- paste0("[", names(text)[3], "]")
  layout <- forest_layout(lines, c(heading, figures))
  old <- graphics::par(mar = layout$margins / graphics::par("csi") / graphics::par("mex"))
  on.exit(graphics::par(old))
  at <- rev(seq_len(nrow(lines)))
  title <- paste("Effect", if (length(x$outcome) > 1) "of" else "on",
                 if (length(x$outcome) > 1) x$treatment else x$outcome)
  title <- if (is.null(given[["main"]])) shorten(title, 45) else given[["main"]]
  # With few ticks R leaves none unlabelled, so 0 is always named.
  ticks <- min(5, max(2, graphics::par("pin")[1] %/% 0.8))
  draw(graphics::plot, given, x = axis$limits, y = c(0.4, nrow(lines) + 1.2), type = "n",
       yaxt = "n", yaxs = "i", ylab = "", xaxt = if (axis$own) "n" else "s", log = axis$log,
       main = title, cex.main = fitting_size(title), lab = c(ticks, 5, 7), xlab = axis$label,
       bty = "n")
  graphics::abline(v = axis$null, lty = 3)
  if (axis$own) graphics::axis(1, axis$null, if (varies(scales_of(x))) "No effect" else TRUE)
  left <- layout$margins[2] - 0.1 - lines$depth * layout$indent
  graphics::mtext(layout$labels, side = 2, at = at, las = 1, adj = 0, cex = layout$cex,
                  line = left / graphics::par("csi"), font = 1 + is.na(lines$row))
  heights <- at[!is.na(lines$row)]
  graphics::mtext(c(heading, figures), side = 4, at = c(nrow(lines) + 0.9, heights), las = 1,
                  adj = 1, cex = layout$cex,
                  line = (layout$margins[4] - 0.1) / graphics::par("csi") - 0.2)
  scales <- rep_len(axis$scales, nrow(effects))
  colours <- c(adjusted_colour, plain_colour)[seq_along(shown)]
  offsets <- min(0.35, 0.15 / layout$row) * (mean(seq_along(shown)) - seq_along(shown))
  for (k in rev(seq_along(shown))) {
    draw_intervals(shown[[k]][c("estimate", "conf.low", "conf.high")] / scales,
                   heights + offsets[k], colours[k], min(layout$cex, 4 * layout$row) * c(1, 0.7)[k])
  }
  if (length(shown) > 1) legend_above(names(shown), col = colours, pch = 19, lwd = 2, cex = 0.85)
}

# Effects on different scales can share a line of no effect only on the scales of their tests.
on_own_links <- function(effects, scales) {
  figures <- c("estimate", "conf.low", "conf.high")
  replace(effects, figures, lapply(effects[figures], by_scale, scales = scales, name = "link"))
}

# A title is centred over the intervals, and shrinks until it reaches neither edge of the page.
fitting_size <- function(title) {
  centre <- graphics::par("mai")[2] + graphics::par("pin")[1] / 2
  room <- 1.9 * min(centre, graphics::par("fin")[1] - centre)
  min(1.2, room / max(0, graphics::strwidth(title, "inches", font = 2)))
}

# Differences in different units cannot share an axis, unless they happen to be of like size.
forest_axis <- function(x, effects) {
  mixed <- varies(scales_of(x))
  null <- if (mixed) 0 else scale_property(scales_of(x)[1], "null")
  ratio <- null == 1
  from_null <- function(figures) if (ratio) log(figures) else figures - null
  ends <- from_null(as.matrix(effects[c("conf.low", "conf.high")]))
  outcome <- factor(effects$outcome, unique(effects$outcome))
  widths <- ends[, 2] - ends[, 1]
  usual <- stats::ave(widths, outcome, FUN = function(w) stats::median(w[which(w > 0 & w < Inf)]))
  ends[!(widths <= 4 * usual) %in% TRUE, ] <- 0
  centres <- from_null(effects$estimate)
  ends <- cbind(ends, ifelse(is.finite(centres), centres * ifelse(is.na(usual), 2, 0), 0))
  reach <- stats::ave(apply(abs(ends), 1, max), outcome, FUN = max)
  reach[reach == 0] <- if (any(reach > 0)) max(reach) else 1
  own <- mixed || !is_transformed(x) && max(reach) > 5 * min(reach)
  scales <- if (own) reach else 1
  limits <- range(0, ends / scales)
  if (limits[1] == limits[2]) limits <- c(-1, 1)
  kind <- effect_kind(x)$name
  list(null = null, log = if (ratio) "x" else "", own = own, scales = scales,
       limits = if (ratio) exp(limits) else null + limits,
       label = paste0(if (own) "Each on its own scale" else kind, ", with ",
                      interval_name(x$conf.level)))
}

# In inches. Text shrinks until the rows fit, and labels are then cut to two fifths of the page.
forest_layout <- function(lines, figures) {
  page <- graphics::par("fin")
  row <- (page[2] - 1.7) / nrow(lines)
  width <- function(text, cex) {
    graphics::strwidth(text, "inches", cex = cex / graphics::par("cex"), font = 2)
  }
  cex <- min(0.9, row / graphics::par("cin")[2] * 1.15, 0.3 * page[1] / max(width(figures, 1)))
  cex <- min(cex, max(0.7, 0.4 * page[1] / max(width(lines$label, 1))))
  indent <- 0.15 * cex
  room <- 0.4 * page[1] - lines$depth * indent
  labels <- shorten(lines$label, floor(nchar(lines$label) * room / width(lines$label, cex)))
  margins <- c(0.9, max(width(labels, cex) + lines$depth * indent) + 0.15, 0.8,
               max(width(figures, cex)) + 0.15)
  list(labels = labels, cex = cex, indent = indent, margins = margins, row = row)
}

draw_intervals <- function(effects, heights, colour, size) {
  edges <- graphics::grconvertX(c(0, 1), "npc")
  low <- pmax(effects$conf.low, edges[1])
  high <- pmin(effects$conf.high, edges[2])
  graphics::segments(low, heights, high, heights, col = colour, lwd = 2.5 * size)
  graphics::points(effects$estimate, heights, pch = 19, cex = 1.2 * size, col = colour)
  beyond <- list(which(effects$conf.low < edges[1]), which(effects$conf.high > edges[2]))
  inner <- graphics::grconvertX(c(0.03, 0.97), "npc")
  for (side in which(lengths(beyond) > 0)) {
    rows <- heights[beyond[[side]]]
    graphics::arrows(inner[side], rows, edges[side], rows, 0.07 * size, col = colour, xpd = TRUE)
  }
}
