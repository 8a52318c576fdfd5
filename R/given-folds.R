# The argument `folds`, as the engine takes it: a count, or every row's fold in each repeat.

# Only the rows that are `kept` need a fold.
fold_arguments <- function(folds, trial, kept) {
  if (is.call(folds) || length(folds) <= 1 && !is.data.frame(folds)) {
    return(list(folds = check_count(folds, "folds", least = 2, null = TRUE)))
  }
  rows <- length(trial$arm)
  in_data <- if (is.null(trial$kept)) kept else trial$kept[kept]
  splits <- if (is.data.frame(folds) && !is.null(folds[[".fold"]])) {
    augmented_splits(folds, in_data)
  } else {
    plain_splits(folds, in_data, c(trial$given.rows, rows)[1])
  }
  list(foldid = unlist(use.names = FALSE, lapply(splits, function(ids) {
    replace(rep(1L, rows), kept, check_fold_ids(ids, "folds", length(kept), "`data`"))
  })))
}

# The column `.fold` of augment() has only the rows that were analysed, repeat after repeat.
plain_splits <- function(folds, in_data, rows) {
  if (is.matrix(folds) && nrow(folds) == rows) return(asplit(folds[in_data, , drop = FALSE], 2))
  if (length(folds) == rows || length(folds) %% length(in_data) != 0 || !is.atomic(folds)) {
    return(list(check_length(folds, "folds", rows, "`data`")[in_data]))
  }
  asplit(matrix(folds, length(in_data))[rank(in_data), , drop = FALSE], 2)
}

augmented_splits <- function(table, in_data) {
  if (all(is.na(table$.fold))) return(NULL)
  repeats <- if (is.null(table$.repeat)) 1 else table$.repeat
  lapply(split(table[c(".row", ".fold")], repeats), function(own) {
    folds <- own$.fold[match(own$.row, own$.row)]
    if (!identical(folds, own$.fold)) {
      fail("`folds` puts row ", own$.row[which(folds != own$.fold)[1]], " in several folds. ",
           "Outcomes with different rows have different folds, so give one outcome at a time; ",
           "with `frequencies`, give `seed` alone.")
    }
    absent <- setdiff(in_data, own$.row)
    if (length(absent)) fail("`folds` has no fold for row ", absent[1], " of `data`.")
    own$.fold[match(in_data, own$.row)]
  })
}
