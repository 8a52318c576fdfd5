# Lays out rows of effects, for the console and for the forest plot.

# The lines of a table whose rows go by outcome, then subgroup, then `labels`. Of these, the last
# that varies names a row, and the others head their rows. A heading's `row` is NA.
outline <- function(effects, labels, always = FALSE) {
  keys <- Filter(varies, list(effects$outcome, effects$subgroup))
  if (always || varies(labels) || !length(keys)) keys <- c(keys, list(labels))
  begins <- seq_along(labels) == 1
  lines <- NULL
  for (depth in seq_along(keys)) {
    key <- keys[[depth]]
    last <- depth == length(keys)
    begins <- begins | last | key != c("", key[-length(key)])
    lines <- rbind(lines, data.frame(label = key, depth = depth - 1, at = seq_along(key),
                                     row = if (last) seq_along(key) else NA)[begins, ])
  }
  lines[order(lines$at, lines$depth), c("label", "depth", "row")]
}

# Long labels give way, so that the table is never broken in two.
write_outline <- function(lines, columns) {
  cells <- Map(function(column, name) {
    format(c(name, ifelse(is.na(lines$row), "", column[lines$row])), justify = "right")
  }, columns, names(columns))
  figures <- do.call(paste, unname(cells))
  room <- max(16, getOption("width") - nchar(figures[1]) - 1)
  labels <- paste0(strrep("  ", lines$depth), one_line(lines$label))
  heads <- c(FALSE, is.na(lines$row))
  text <- c("", labels)
  text[!heads] <- paste(format(shorten(text[!heads], room)), figures[!heads])
  writeLines(text)
}

# A line break or a tab in a label would break its table.
one_line <- function(text) gsub("[\t\n\v\f\r]+", " ", text)

# Labels that would then look alike are shown from where they first differ.
shorten <- function(labels, most) {
  most <- rep_len(most, length(labels))
  short <- cut_middle(labels, most)
  alike <- which(short %in% short[duplicated(short) & !duplicated(cbind(short, labels))])
  for (group in split(alike, short[alike])) {
    own <- labels[group]
    differ <- Position(function(k) varies(substr(own, k, k)), seq_len(max(nchar(own))))
    rest <- paste0(sub("\\S.*", "", own), "...", substring(own, differ))
    short[group] <- substr(rest, 1, pmax(5, most[group]))
  }
  short
}

# The end of a label is kept too, since it often tells it from its neighbours.
cut_middle <- function(labels, most) {
  kept <- pmax(2, most - 3)
  tails <- substring(labels, nchar(labels) - kept %/% 2 + 1)
  ifelse(nchar(labels) > most, paste0(substr(labels, 1, kept - kept %/% 2), "...", tails), labels)
}

# Each outcome has its own number of decimal places.
by_outcome_places <- function(values, effects, digits) {
  text <- character(length(values))
  for (rows in split(seq_along(values), effects$outcome)) {
    text[rows] <- format_fixed(values[rows], decimal_places(effects$std.error[rows], digits))
  }
  text
}

effect_columns <- function(effects, level, digits) {
  fixed <- function(name) by_outcome_places(effects[[name]], effects, digits)
  interval <- paste0("[", fixed("conf.low"), ", ", fixed("conf.high"), "]")
  stats::setNames(list(fixed("estimate"), fixed("std.error"),
                       replace(interval, is.na(effects$conf.low), "NA"), format_p(effects$p.value)),
                  c("Estimate", "SE", interval_name(level), "p-value"))
}

interval_name <- function(level) sprintf("%.10g%% interval", 100 * level)

format_p <- function(p) with_point(vapply(p, format.pval, "", digits = 2, eps = 1e-16))

# Commas mark thousands and part an interval's ends, so decimals have a point whatever OutDec is.
with_point <- function(code) {
  old <- options(OutDec = ".")
  on.exit(options(old))
  code
}

print_table <- function(title, table) {
  if (nrow(table)) {
    cat("\n", title, "\n", sep = "")
    print(table, row.names = FALSE)
  }
}

# Enough places to show the smallest standard error to `digits` digits.
decimal_places <- function(std.error, digits) {
  positive <- std.error[which(std.error > 0)]
  if (length(positive)) max(0, digits - 1 - floor(log10(min(positive)))) else digits
}

format_fixed <- function(x, places) {
  if (places > 8) sprintf("%.4g", x) else sprintf("%.*f", as.integer(places), round(x, places) + 0)
}

# Only a quantile of a curve can be an arm's infinite value.
or_unreached <- function(texts, values) replace(texts, is.infinite(values), "not reached")

format_percent <- function(x) sprintf("%.1f%%", round(100 * x, 1) + 0)

format_count <- function(x) formatC(x, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
