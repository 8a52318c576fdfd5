# The figures of bench/replicate.R.

save_figure <- function(name, width, height, draw) {
  dir.create("vignettes/plots", showWarnings = FALSE)
  png(file.path("vignettes/plots", paste0(name, ".png")), width, height, res = 110)
  on.exit(dev.off())
  draw()
}

plot_simulation <- function(results, figure) {
  methods <- unique(results$method)
  colours <- c("grey45", "#d55e00", "#0b5cad")
  panel <- function(solid, dashed, legend, where, ...) {
    by_method <- function(column) matrix(results[[column]], ncol = length(methods), byrow = TRUE)
    matplot(unique(results$n), cbind(by_method(solid), by_method(dashed)), type = "o", xlab = "n",
            lty = rep(1:2, each = 3), pch = rep(c(19, 1), each = 3), col = colours, lwd = 2, ...)
    legend(where, c(methods, legend), col = c(colours, 1, 1), lty = c(1, 1, 1, 1, 2), lwd = 2,
           bty = "n", cex = 0.85)
  }
  save_figure(paste0("figure", figure), 1100, 500, function() {
    par(mfrow = 1:2, mar = c(4.2, 4.2, 1, 1))
    panel("estimated", "true", c("estimated", "true"), "bottomleft", ylab = "Variance", log = "xy")
    panel("cover.95", "cover.99", c("95% interval", "99% interval"), "bottomright",
          ylab = "Coverage", log = "x", ylim = c(min(results$cover.95) - 0.08, 1))
    abline(h = c(0.95, 0.99), lty = 3)
  })
}

plot_welfare <- function(ratios) {
  save_figure("figure3", 620, 480, function() {
    par(mar = c(3, 4.2, 1, 1))
    boxplot(ratios, names = c("Lasso", "Forest"), col = "#cfe0f3",
            ylab = "Variance over the unadjusted one")
    abline(h = 1, lty = 3)
  })
}
