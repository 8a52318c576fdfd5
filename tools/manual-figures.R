# Draws the pictures of docs/getting-started.md from that page's own code.
source("tests/testthat/helper-manual.R")
blocks <- code_blocks("docs/getting-started.md")
png("docs/figures/getting-started-%d.png", 720, 460, res = 100)
for (block in blocks[names(blocks) == "r"]) run_block(block, globalenv())
invisible(dev.off())
