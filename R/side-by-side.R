# Joins the tables of several results, line by line.

side_by_side <- function(results, tabulate) {
  titles <- names(results)
  if (!length(results) || length(unique(titles[nzchar(titles)])) != length(results)) {
    fail("As a list, `x` must give each result a name, as in list(Raw = a, Adjusted = b).")
  }
  tables <- lapply(results, tabulate)
  labels <- lapply(tables, `[[`, 1)
  # Beside a result that has subgroups, one that has none stands on its overall lines.
  grouped <- Filter(function(own) "Overall" %in% trimws(own), labels)
  paths <- lapply(labels, function(own) {
    if (!length(grouped) || "Overall" %in% trimws(own)) return(line_paths(own))
    overall_paths(line_paths(own), line_paths(grouped[[1]]))
  })
  all <- Reduce(merge_in_order, paths[order(-lengths(paths))])
  columns <- Map(function(table, own) {
    lapply(table, function(column) ifelse(all %in% own, column[match(all, own)], ""))
  }, tables, paths)
  counts <- grep(", (events/)?rows( [(]%[)])?$", names(columns[[1]]), value = TRUE)
  shared <- Filter(length, sapply(counts, simplify = FALSE, function(name) {
    one_column(lapply(columns, `[[`, name))
  }))
own <- Map(function(table, title) {
    table <- table[!names(table) %in% c(" ", names(shared))]
    stats::setNames(table, paste0(title, ": ", names(table)))
  }, columns, titles)
  new_effect_table(list(depth = 0, label = sub(".*\n", "", all)),
                   c(shared, do.call(c, unname(own))), joined_notes(results, tables))
}

# The column that several are, where any has a text; NULL if they differ.
one_column <- function(columns) {
  if (any(lengths(columns) == 0)) return(NULL)
  filled <- Reduce(function(one, other) ifelse(nzchar(one), one, other), columns)
  if (all(vapply(columns, function(own) all(own == filled | !nzchar(own)), NA))) filled
}

# A line is known by its label and those of the headings above it.
line_paths <- function(labels) {
  depths <- attr(regexpr("^ *", labels), "match.length") / 2
  make.unique(vapply(Reduce(function(above, k) c(above[seq_len(depths[k])], labels[k]),
                            seq_along(labels), NULL, accumulate = TRUE)[-1],
                     paste, "", collapse = "\n"), " ")
}

overall_paths <- function(paths, grouped) {
  overall <- grep("(^|\n) *Overall($|\n)", grouped, value = TRUE)
  plain <- function(paths) gsub("(^|\n) +", "\\1", paths)
  same <- match(plain(paths), sub("^Overall\n|\nOverall(?=$|\n)", "", plain(overall), perl = TRUE))
  if (length(paths) == 1 && length(overall) == 1) return(overall)
  ifelse(is.na(same), paths, overall[same])
}

# A line that only the second has goes after the one that it follows there.
merge_in_order <- function(known, paths) {
  for (k in which(!paths %in% known)) {
    after <- if (k > 1) match(paths[k - 1], known) else length(known)
    if (!grepl("\n", paths[k], fixed = TRUE)) after <- length(known)
    known <- append(known, paths[k], after)
  }
  known
}

# A note that is not true of all the results says which it is of.
joined_notes <- function(results, tables) {
  outcomes <- lapply(results, function(own) unique(tidy(own)$outcome))
  notes <- Map(function(table, own, result) {
    c(if (length(own) == 1 && length(unique(outcomes)) > 1) {
      paste0("Outcome: ", shown_names(result, own), ".")
    }, attr(table, "notes"))
  }, tables, outcomes, results)
  common <- Reduce(intersect, notes)
  rest <- Filter(length, lapply(notes, setdiff, common))
  c(common, sprintf("%s: %s", names(rest), vapply(rest, paste, "", collapse = " ")))
}
