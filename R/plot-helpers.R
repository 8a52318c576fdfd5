adjusted_colour <- "#0b5cad"
plain_colour <- "grey55"

# Calls a plotting function with defaults that the user's graphical parameters override.
draw <- function(plotter, given, ...) do.call(plotter, utils::modifyList(list(...), given))

plot_curve <- function(along, error, std.error, chosen, given, ylab = "Held-out squared error",
                       ...) {
  draw(graphics::plot, given, x = along, y = error, type = "n", ylab = ylab,
       ylim = range(error, error - std.error, error + std.error, na.rm = TRUE), ...)
  graphics::segments(along, error - std.error, along, error + std.error, col = "grey80")
  graphics::points(along, error, pch = 20, col = adjusted_colour)
  graphics::abline(v = along[chosen], lty = 3)
}
