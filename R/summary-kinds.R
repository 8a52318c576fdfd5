# One value can be read as two in different chunks: as 1 and TRUE, as 1 and "01", or as a date and a
# time. A summary keeps the kinds of the columns where that would go unseen.

# `labels` name the columns behind the blocks and subgroups.
column_kinds <- function(table, used, labels) {
  names <- if ("." %in% used) names(table$columns) else intersect(used, names(table$columns))
  kinds <- lapply(stats::setNames(nm = names), function(name) {
    x <- table$columns[[name]]
    if (inherits(x, c("Date", "POSIXt"))) {
      if (inherits(x, "Date")) "dates" else "times"
    } else if (name %in% labels) {
      label_kind(table$cleaned[[name]])
    }
  })
  unlist(kinds)
}

label_kind <- function(x) {
  if (all(is.na(x))) return(NULL)
  if (!is_text(x)) return(if (is.logical(x)) "logicals" else "numbers")
  if (any(grepl("^0[0-9]+$", unique(x)))) "codes with leading zeros" else "text"
}

merged_kinds <- function(x, y) {
  for (name in intersect(names(x), names(y))) {
    kinds <- c(x[[name]], y[[name]])
    # Plain text spells a number or a logical as its label does.
    if (kinds[1] != kinds[2] && (!"text" %in% kinds || any(c("dates", "times") %in% kinds))) {
      fail("`", name, "` holds ", kinds[1], " in one summary and ", kinds[2], " in the other. ",
           "Read it with the same type in every chunk.")
    }
  }
  all <- c(x, y)
  all <- all[order(all == "text")]
  all[!duplicated(names(all))]
}

merged_na_readings <- function(x, y) {
  for (name in intersect(names(x), names(y))) {
    column <- sub("^blank in ", "", name)
    if (x[[name]] != y[[name]] && column != name) {
      fail("A blank in `", column, "` is ", x[[name]], " in one summary and ", y[[name]],
           " in the other. If it is a flag, write !is.na(", column, "); if not, make it a factor ",
           "with all its levels in every chunk.")
    }
    if (x[[name]] != y[[name]]) {
      fail("In `", name, "`, \"NA\" is ", x[[name]], " in one summary and ", y[[name]], " in the ",
           "other. If it is a code, as for North America, make the column a factor in every ",
           "chunk; if not, make it a real NA.")
    }
  }
  c(x, y[!names(y) %in% names(x)])
}
