# Draws the manual's pictures from its pages' own code.
source("tests/testthat/helper-manual.R")
for (page in c("getting-started", "analyses", "checks")) {
  blocks <- code_blocks(file.path("docs", paste0(page, ".md")))
  png(file.path("docs", "figures", paste0(page, "-%d.png")), 720, 460, res = 100)
  for (block in blocks[names(blocks) == "r"]) run_block(block, globalenv())
  invisible(dev.off())
}
