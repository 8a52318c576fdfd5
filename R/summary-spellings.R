# R writes the integer 100000 as "100000" and the same double as "1e+05", so a term such as
# factor(price) can give one level two labels. A summary keeps how its labels spell such numbers.

round_number <- "[1-9](\\.[0-9]+)?e\\+[0-9]+|[1-9][0-9]*0{5}(?![0-9])"

# Each spelling is named for its term. `sent` has the labels that the engine is given.
number_spellings <- function(trial, sent) {
  blocks <- unlist(sent[sprintf("blocks%d.labels", seq_along(trial$labels$blocks))], FALSE, FALSE)
  labelled <- Filter(length, c(
    stats::setNames(list(sent$treatments1.labels, blocks),
                    c(trial$roles[["treatment"]], paste(sent[["blocks"]], collapse = ":"))),
    lapply(c(trial$subgroups, trial$covariates$pieces), function(term) {
      if (is_sparse_term(term)) unlist(term$parts) else levels(term)
    })
  ))
  found <- lapply(labelled, function(labels) {
    unique(unlist(regmatches(labels, gregexpr(round_number, labels, perl = TRUE))))
  })
  if (any(lengths(found))) {
    stats::setNames(unlist(found, use.names = FALSE), rep(names(found), lengths(found)))
  }
}

merged_spellings <- function(x, y) {
  value <- function(spellings) paste(as.double(spellings), names(spellings))
  added <- y[!paste(y, names(y)) %in% paste(x, names(x))]
  known <- match(value(added), value(x))
  for (k in which(!is.na(known))) {
    fail("`", names(added)[k], "` writes one number as \"", x[known[k]], "\" in one summary and ",
         "as \"", added[k], "\" in the other, which would split its level. Read its columns with ",
         "the same type in every chunk.")
  }
  c(x, added)
}
