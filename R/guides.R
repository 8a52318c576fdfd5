# Makes the vignettes from plain Markdown, so that they read the same in the repository and need no
# pandoc. Their printed output is in the pages, where the tests check it.

register_guide_engine <- function() {
  tools::vignetteEngine("markdown", weave = weave_guide, tangle = tangle_guide, pattern = "[.]md$",
                        package = "crossEstimation")
}

guide_style <- c(
  "body { max-width: 52em; margin: 2em auto; padding: 0 1em; font: 16px/1.5 sans-serif; }",
  "pre { padding: 0.8em; background: #f5f5f5; overflow-x: auto; } img { max-width: 100%; }",
  "table { border-collapse: collapse; } th { text-align: left; }",
  "th, td { padding: 0.3em 0.6em; border: 1px solid #ddd; vertical-align: top; }"
)

weave_guide <- function(file, ...) {
  lines <- readLines(file, encoding = "UTF-8")
  html <- commonmark::markdown_html(lines, extensions = "table")
  # The rest of the repository is not installed.
  html <- gsub("<a href=\"[.][.]/[^\"]*\">(.*?)</a>", "\\1", html, perl = TRUE)
  html <- gsub("(href=\"[a-z-]+)[.]md", "\\1.html", html)
  headings <- gregexpr("<h[1-6]>.*?</h[1-6]>", html, perl = TRUE)
  regmatches(html, headings) <- lapply(regmatches(html, headings), function(heading) {
    paste0(substr(heading, 1, 3), " id=\"", anchor_of(heading), "\"", substring(heading, 4))
  })
  write_beside(file, ".html", c(
    "<!DOCTYPE html>", "<html lang=\"en\"><head><meta charset=\"utf-8\">",
    paste0("<title>", sub("^# ", "", lines[1]), "</title>"), "<style>", guide_style, "</style>",
    "</head><body>", html, "</body></html>"
  ))
}

# As GitHub names a heading.
anchor_of <- function(heading) chartr(" ", "-", gsub("<[^>]*>|[^a-z0-9 _-]", "", tolower(heading)))

tangle_guide <- function(file, ...) {
  lines <- readLines(file, encoding = "UTF-8")
  fences <- startsWith(lines, "```")
  latest_fence <- c("", lines[fences])[cumsum(fences) + 1]
  code <- replace(lines, fences, "")[latest_fence == "```r"]
  if (length(code)) write_beside(file, ".R", code[-1])
}

write_beside <- function(file, extension, lines) {
  output <- sub("[.]md$", extension, basename(file))
  writeLines(lines, output, useBytes = TRUE)
  output
}
