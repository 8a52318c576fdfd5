# An interaction has a column for each combination of its parts' labels, so chunks that saw
# different levels have different columns. A summary keeps those labels, to widen it for a merge.

# As one vector, since a summary's fields are plain. Each is named for its term and its part.
crossed_labels <- function(covariates) {
  terms <- Filter(is_sparse_term, covariates$pieces)
  unlist(unname(Map(function(term, name) flatten_parts(term$parts, name), terms, names(terms))))
}

flatten_parts <- function(parts, term) {
  names <- paste(rep(seq_along(parts), lengths(parts)), term)
  stats::setNames(unlist(parts, use.names = FALSE), names)
}

crossed_terms <- function(crossed) sub("^[0-9]+ ", "", as.character(names(crossed)))

parts_of <- function(summary, term) {
  labels <- summary$crossed[crossed_terms(summary$crossed) == term]
  unname(split(as.character(labels), as.integer(sub(" .*", "", names(labels)))))
}

# The names of a term's columns; with no parts, of the one that a wholly missing term has.
crossed_columns <- function(term, parts) {
  do.call(paste0, c(list(term), unname(expand.grid(parts, stringsAsFactors = FALSE))))
}

# `crossed` for the merged summary, and the engine's `arguments` if either has to be widened.
widen_interactions <- function(x, y) {
  summaries <- list(summary = x, other = y)
  columns <- lapply(summaries, `[[`, "covariates")
  models <- lapply(columns, function(names) seq_along(names) - 1L)
  crossed <- NULL
  for (term in unique(crossed_terms(c(x$crossed, y$crossed)))) {
    own <- lapply(summaries, parts_of, term)
    all <- c(own[[1]], own[[2]])
    if (all(lengths(own))) all <- Map(merged_labels, own[[1]], own[[2]], term)
    crossed <- c(crossed, flatten_parts(all, term))
    for (k in 1:2) {
      at <- match(crossed_columns(term, own[[k]]), columns[[k]])
      if (anyNA(at) || identical(own[[k]], all)) next
      # A level that the summary lacks takes the first as its model.
      siblings <- Map(function(mine, wanted) replace(wanted, !wanted %in% mine, mine[1]), own[[k]],
                      all[seq_along(own[[k]])])
      wider <- crossed_columns(term, all)
      found <- models[[k]][match(crossed_columns(term, siblings), columns[[k]])]
      models[[k]] <- append(models[[k]][-at], rep_len(found, length(wider)), min(at) - 1)
      columns[[k]] <- append(columns[[k]][-at], wider, min(at) - 1)
    }
  }
  needed <- identical(columns[[1]], columns[[2]]) && !identical(x$covariates, y$covariates)
  list(crossed = crossed, arguments = if (needed) {
    list(columns = columns[[1]], summary.models = models[[1]], other.models = models[[2]])
  })
}

merged_labels <- function(x, y, term) {
  if (identical(x, "") != identical(y, "")) {
    fail("A part of `", term, "` holds numbers in one summary and categories in the other. Read ",
         "it with the same type in every chunk.")
  }
  if (all(y %in% x)) return(x)
  if (all(x %in% y)) return(y)
  all <- union(x, y)
  all[order(if (are_numbers(all)) as.double(all) else all, method = "radix")]
}
