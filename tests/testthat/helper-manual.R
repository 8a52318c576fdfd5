# The fenced blocks of a Markdown file, named by their language.
code_blocks <- function(file) {
  lines <- readLines(file, encoding = "UTF-8")
  fences <- matrix(grep("^```", lines), 2)
  blocks <- Map(function(open, close) lines[(open + 1):(close - 1)], fences[1, ], fences[2, ])
  stats::setNames(blocks, sub("^```", "", lines[fences[1, ]]))
}

# Runs R code as the console would, and returns what it prints.
run_block <- function(code, env) {
  capture.output(suppressMessages(source(exprs = parse(text = code), local = env, echo = FALSE,
                                         print.eval = TRUE)))
}
