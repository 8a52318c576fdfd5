# Draws the manual's pictures from its pages' own code.
source("tests/testthat/helper-manual.R")
folder <- normalizePath("vignettes")
heights <- c("getting-started" = 340, checks = 460, "clinical-trial" = 500,
             "field-experiment" = 340, "ab-test" = 340)
# The pages write files.
setwd(tempdir())
for (page in names(heights)) {
  blocks <- code_blocks(file.path(folder, paste0(page, ".md")))
  png(file.path(folder, "plots", paste0(page, "-%d.png")), 720, heights[[page]], res = 100)
  env <- new.env()
  for (block in blocks[names(blocks) == "r"]) run_block(block, env)
  invisible(dev.off())
}
