# The forest plot: labels and the arms' counts, then the intervals, then their figures.

plot_forest <- function(x, adjust, family, given, unadjusted = FALSE, null = NULL,
                        alternative = "two.sided") {
  if (!is.null(adjust)) check_choice(adjust, "adjust", "max_t")
  effects <- reported_effects(x, adjust, family, null = null, alternative = alternative)
  margins <- drawn_margins(x, effects, null, alternative)
  tests <- describe_tests(effects, x$conf.level, null, alternative, in_percent(x))
  rows <- report_rows(x, effects, 2, percent = FALSE)
  # The control heads a column, so a label that is to be cut need not name it again.
  rows$lines$label <- without_control(rows$lines$label, x)
  shown <- list(Adjusted = effects[1:8])
  if (unadjusted && has_unadjusted(x)) shown[[unadjusted_name(x)]] <- x$unadjusted[1:8]
  if (varies(scales_of(x))) shown <- lapply(shown, on_own_links, scales_of(x))
  axis <- forest_axis(x, cbind(do.call(rbind, shown), outcome = effects$outcome), margins)
  left <- lapply(rows$arms, function(column) replace(column, 1, shorten(column[1], 14)))
  interval <- paste0(if (length(adjust)) "joint ", tests$interval)
  right <- c(list(c("Estimate", paste0("[", interval, "]"), rows$effect)),
             if (length(rows$interaction)) list(c("Interaction", "p-value", rows$interaction)))
  notes <- wrapped_notes(c(report_notes(x, effects), tests$notes,
                           if (length(null)) "The dashed line is the margin."))
  layout <- forest_layout(rows$lines, left, right, footer = note_height * length(notes))
  old <- graphics::par(mar = layout$margins / graphics::par("csi") / graphics::par("mex"))
  on.exit(graphics::par(old))
  open_forest(x, axis, nrow(rows$lines), layout, given)
  write_forest_text(rows$lines, c(left, right), layout)
  if (length(notes)) write_forest_notes(notes)
  heights <- rev(seq_len(nrow(rows$lines)))[!is.na(rows$lines$row)]
  scales <- rep_len(axis$scales, nrow(effects))
  graphics::segments(margins / scales, heights - 0.5, y1 = heights + 0.5, lty = 2,
                     col = arm_colours[2])
  draw_forest(lapply(shown, function(own) own[c("estimate", "conf.low", "conf.high")] / scales),
              heights, layout, c(if (is.null(given[["col"]])) adjusted_colour else given[["col"]],
                                 plain_colour))
}

without_control <- function(labels, x) {
  ending <- paste(" vs", one_line(x$control))
  cut <- inherits(x, "ate") & endsWith(labels, ending) & nchar(labels) > 30
  replace(labels, cut, substr(labels, 1, nchar(labels) - nchar(ending))[cut])
}

# By effect and side, on the scale of the plot; NA where there is none.
drawn_margins <- function(x, effects, null, alternative) {
  scales <- scales_of(x)
  margins <- read_margins(effects, null, alternative, character(nrow(effects)))
  if (is.null(margins)) margins <- matrix(NA_real_, nrow(effects), 2)
  margins[which(margins == scale_property(scales, "null"))] <- NA
  if (varies(scales)) by_scale(scales, "link", margins) else margins
}

# As many words to a line as fit the page in small type.
wrapped_notes <- function(notes) {
  text <- paste(notes, collapse = " ")
  if (!nzchar(text)) return(NULL)
  inches <- graphics::strwidth(text, "inches", cex = note_size / graphics::par("cex"))
  strwrap(text, max(30, 0.92 * nchar(text) * (graphics::par("fin")[1] - 0.2) / inches))
}

open_forest <- function(x, axis, count, layout, given) {
  several <- length(x$outcome) > 1
  title <- if (several) paste("Effect of", shown_names(x, x$treatment)) else
    paste("Effect on", shown_names(x, without_marker(x$outcome)))
  title <- if (is.null(given[["main"]])) shorten(title, 60) else given[["main"]]
  label <- if (is.null(given[["xlab"]])) axis$label else given[["xlab"]]
  given[c("main", "xlab")] <- NULL
  draw(graphics::plot, given, x = axis$limits, y = c(0.4, count + 0.6), type = "n", yaxt = "n",
       yaxs = "i", ylab = "", xaxt = "n", log = axis$log, xlab = "", bty = "n")
  graphics::abline(v = axis$null, lty = 3)
  size <- max(0.6, layout$cex) / graphics::par("cex")
  graphics::axis(1, graphics::grconvertX(0:1, "npc"), FALSE, lwd.ticks = 0)
  ticks <- forest_ticks(axis, size)
  graphics::axis(1, ticks$at, ticks$labels, cex.axis = size, mgp = c(0, 0.6, 0), gap.axis = 0)
  graphics::mtext(label, 1, 1.9, cex = max(0.6, layout$cex))
  page <- graphics::par("fin")
  graphics::text(from_left(page[1] / 2), from_top(0.25), title, font = 2, xpd = NA,
                 cex = min(1.2, page[1] / 5,
                           0.95 * page[1] / graphics::strwidth(title, "inches", font = 2)))
}

# Places in the figure, given in inches.
from_left <- function(inches) graphics::grconvertX(inches / graphics::par("fin")[1], "nfc")

from_top <- function(inches) graphics::grconvertY(1 - inches / graphics::par("fin")[2], "nfc")

# As many as have room for their labels, counting outward from that of no effect.
forest_ticks <- function(axis, size) {
  if (axis$own) return(list(at = axis$null, labels = "No effect"))
  at <- union(axis$null, signif(graphics::axTicks(1), 12))
  at <- at[order(abs(graphics::grconvertX(at, to = "inches") -
                       graphics::grconvertX(axis$null, to = "inches")))]
  labels <- with_point(vapply(at * if (axis$percent) 100 else 1, format, "", digits = 8))
  if (axis$percent) labels <- paste0(labels, "%")
  places <- graphics::grconvertX(at, to = "inches")
  room <- 1.25 * max(graphics::strwidth(labels, "inches", cex = size))
  kept <- Reduce(function(kept, k) c(kept, k[all(abs(places[k] - places[kept]) >= room)]),
                 seq_along(at))
  list(at = at[kept], labels = labels[kept])
}

# Each of the `columns` has two lines of heading, and then a text for each line.
write_forest_text <- function(lines, columns, layout) {
  at <- rev(seq_len(nrow(lines)))
  write <- function(inches, heights, ...) {
    graphics::text(from_left(inches), heights, ..., cex = layout$cex / graphics::par("cex"),
                   xpd = NA)
  }
  write(0.1 + lines$depth * layout$indent, at, layout$labels, adj = c(0, 0.5),
        font = 1 + is_bold(lines))
  headings <- from_top(layout$margins[3] - c(0.1 + 0.17 * layout$cex, 0.1))
  for (k in seq_along(columns)) {
    write(layout$edges[k], c(headings, at), columns[[k]], adj = c(1, 0.5),
          font = c(2, 1, rep(1, length(at))))
  }
}

is_bold <- function(lines) is.na(lines$row) | lines$depth == 0 & anyNA(lines$row)

note_size <- 0.55

# In inches.
note_height <- 0.12

write_forest_notes <- function(notes) {
  page <- graphics::par("fin")
  size <- min(note_size / graphics::par("cex"),
              (page[1] - 0.2) / graphics::strwidth(notes, "inches"))
  graphics::text(from_left(0.1), from_top(page[2] + 0.05 - note_height * rev(seq_along(notes))),
                 notes, adj = c(0, 0.5), cex = size, xpd = NA)
}

draw_forest <- function(shown, heights, layout, colours) {
  offsets <- min(0.35, 0.15 / layout$row) * (mean(seq_along(shown)) - seq_along(shown))
  for (k in rev(seq_along(shown))) {
    draw_intervals(shown[[k]], heights + offsets[k], colours[k],
                   min(layout$cex, 4 * layout$row) * c(1, 0.7)[k])
  }
  if (length(shown) > 1) {
    graphics::legend("bottom", legend = names(shown), inset = c(0, 1), bty = "n", xpd = TRUE,
                     col = colours, pch = 19, lwd = 2, cex = 0.9 * layout$cex, seg.len = 1.5)
  }
}

# Effects on different scales can share a line of no effect only on the scales of their tests.
on_own_links <- function(effects, scales) {
  figures <- c("estimate", "conf.low", "conf.high")
  replace(effects, figures, lapply(effects[figures], by_scale, scales = scales, name = "link"))
}

# Differences in different units cannot share an axis, unless they happen to be of like size.
forest_axis <- function(x, effects, margins) {
  mixed <- varies(scales_of(x))
  null <- if (mixed) 0 else scale_property(scales_of(x)[1], "null")
  ratio <- null == 1
  from_null <- function(figures) if (ratio) log(figures) else figures - null
  ends <- from_null(as.matrix(effects[c("conf.low", "conf.high")]))
  outcome <- factor(effects$outcome, unique(effects$outcome))
  widths <- ends[, 2] - ends[, 1]
  usual <- stats::ave(widths, outcome, FUN = function(w) stats::median(w[which(w > 0 & w < Inf)]))
  ends[!is.finite(ends) | (widths > 3 * usual) %in% TRUE] <- 0
  centres <- from_null(effects$estimate)
  ends <- cbind(ends, ifelse(is.finite(centres), centres * ifelse(is.na(usual), 2, 0), 0))
  margins <- 1.1 * from_null(margins[rep_len(seq_len(nrow(margins)), nrow(ends)), , drop = FALSE])
  ends <- cbind(ends, replace(margins, is.na(margins), 0))
  reach <- stats::ave(apply(abs(ends), 1, max), outcome, FUN = max)
  reach[reach == 0] <- if (any(reach > 0)) max(reach) else 1
  own <- mixed || !is_transformed(x) && max(reach) > 5 * min(reach)
  scales <- if (own) reach else 1
  limits <- range(0, ends / scales)
  if (limits[1] == limits[2]) limits <- c(-1, 1)
  list(null = null, log = if (ratio) "x" else "", own = own, scales = scales,
       limits = if (ratio) exp(limits) else null + limits, percent = all(in_percent(x)),
       label = if (own) "Each on its own scale" else effect_name(x))
}

# In inches. Text shrinks until the rows fit and the intervals have a quarter of the page; if it
# would get too small, labels are cut. `edges` are the right ends of the columns of text.
forest_layout <- function(lines, left, right, footer) {
  page <- graphics::par("fin")
  width <- function(text, font) {
    graphics::strwidth(text, "inches", cex = 1 / graphics::par("cex"), font = font)
  }
  widths <- function(columns) {
    vapply(columns, function(text) max(width(text[1], 2), width(text[-1], 1)) + 0.2, 0)
  }
  label_widths <- function(labels) ifelse(is_bold(lines), width(labels, 2), width(labels, 1))
  row <- (page[2] - 1.55 - footer) / nrow(lines)
  indents <- 0.15 * lines$depth
  figures <- sum(widths(c(left, right)))
  room <- 0.75 * page[1] - 0.35
  fitting <- function(labels) room / (figures + labels)
  # A heading has no counts beside it, so it may run over their columns.
  spare <- ifelse(is.na(lines$row), sum(widths(left)), 0) - indents
  cex <- min(0.9, row / graphics::par("cin")[2] * 1.15,
             max(fitting(max(label_widths(lines$label) - spare)), min(0.62, fitting(1.9))))
  most <- nchar(lines$label) * (room / cex - figures + spare) /
    pmax(0.01, label_widths(lines$label))
  # Labels that are cut alike can be told apart.
  cut <- most + 1e-6 < nchar(lines$label) & !is.na(lines$row)
  labels <- shorten(lines$label, floor(replace(most, cut, min(most[cut], Inf)) + 1e-6))
  lefts <- 0.1 + cex * cumsum(c(max(label_widths(labels) - spare), widths(left)))
  rights <- page[1] - 0.1 - cex * rev(cumsum(c(0, rev(widths(right)))))
  list(labels = labels, cex = cex, indent = 0.15 * cex, row = row, edges = c(lefts[-1], rights[-1]),
       margins = c(0.7 + footer, max(lefts) + 0.15, 0.85, page[1] - rights[1]))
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
