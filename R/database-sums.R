# Has a database sum the numbers of a plan, and their products, within each of its groups.

most_groups <- 5e5
most_fetched_values <- 2e7
surveyed_rows <- 1000

# A list of the groups' `keys` and `counts`, each number's origin among the `origins`, and matrices
# with a row for each group: `sums`, `least`, `most` and `products`, as summary/GroupSums.java has
# them.
sum_groups <- function(table, keys, summed, dialect) {
  count <- length(summed)
  width <- length(keys) + count * (count + 7) / 2 + 1 + ceiling(count / 30)
  if (width > dialect$most.columns) {
    refuse_in_database(count, " numeric columns need ", format_count(width), " sums, and ",
                       sub("^The", "the", dialect$name), " allows ",
                       format_count(dialect$most.columns), ". So many", advice = "Use fewer.")
  }
  names <- sprintf("v%d", seq_len(count))
  rows <- with_calls(dplyr::transmute, table, c(keys, stats::setNames(summed, names)))
  sums <- query_sums(rows, names(keys), names, first_origins(rows, names))
  for (name in names(summed)[colSums(is.infinite(sums$least) | is.infinite(sums$most)) > 0]) {
    fail("`", name, "` is infinite in some rows. Correct the values, or make them NULL.")
  }
  if (any(lost_digits(sums) > 0.05 * sum(sums$counts))) {
    sums <- query_sums(rows, names(keys), names, apply(sums$least, 2, usual_value, sums$counts))
  }
  for (name in names(summed)[lost_digits(sums, 1e-10) > 0.05 * sum(sums$counts)]) {
    refuse_in_database("`", name, "` differs so much more between groups than within them that ",
                       "its sums would lose their digits. That")
  }
  sums
}

with_calls <- function(verb, table, calls, ...) do.call(verb, c(list(table), calls, list(...)))

aggregates <- function(name, calls, prefix) {
  stats::setNames(lapply(calls, function(value) call(name, value)),
                  sprintf("%s%d", prefix, seq_along(calls)))
}

# Raw sums of squares lose their digits at a high level, so such a number is measured from a value
# of its own.
first_origins <- function(rows, names) {
  if (!length(names)) return(numeric())
  values <- lapply(names, as.name)
  ends <- fetch_table(with_calls(dplyr::summarise, utils::head(rows, surveyed_rows),
                                 c(aggregates("MIN", values, "l"), aggregates("MAX", values, "m"))))
  ends <- matrix(vapply(ends, as.double, 0), ncol = 2)
  high <- abs(ends[, 1]) > 10 * (ends[, 2] - ends[, 1])
  ifelse(high %in% TRUE, ends[, 1], 0)
}

# The median, over the rows, of their groups' values.
usual_value <- function(values, counts) {
  order <- order(values, na.last = NA)
  c(values[order][cumsum(counts[order]) >= sum(counts[order]) / 2], 0)[1]
}

# By number, the rows in groups whose scatter is under this share of their raw squares.
lost_digits <- function(sums, share = 1e-4) {
  count <- length(sums$origins)
  squares <- sums$products[, cumsum(seq_len(count)), drop = FALSE]
  lost <- sums$least < sums$most & squares - sums$sums^2 / sums$counts < share * squares
  colSums(lost * sums$counts, na.rm = TRUE)
}

query_sums <- function(rows, keys, names, origins) {
  values <- lapply(names, as.name)
  deviations <- Map(function(value, origin) {
    if (origin == 0) value else bquote((.(value) - .(sql_literal(origin))))
  }, values, origins)
  products <- Map(function(j, k) call("*", deviations[[j]], deviations[[k]]),
                  rep(seq_along(names), seq_along(names)), sequence(seq_along(names)))
  sums <- c(list(n = quote(COUNT(1L))), aggregates("SUM", deviations, "s"),
            aggregates("MIN", values, "l"), aggregates("MAX", values, "m"),
            aggregates("SUM", products, "p"))
  grouped <- with_calls(dplyr::group_by, rows, c(lapply(keys, as.name), missing_keys(values)))
  most <- min(most_groups, most_fetched_values %/% (length(sums) + length(keys)))
  groups <- fetch_table(utils::head(with_calls(dplyr::summarise, grouped, sums, .groups = "drop"),
                                    most + 1))
  if (!nrow(groups)) fail("`data` has no rows.")
  if (nrow(groups) > most) {
    refuse_in_database("Arms, folds, blocks, subgroups, categories and missing values make over ",
                       format_count(most), " combinations. So many",
                       advice = "Use fewer categories, or coarser ones.")
  }
  of <- function(prefix) {
    columns <- groups[grepl(paste0("^", prefix, "[0-9]+$"), names(groups))]
    matrix(as.double(unlist(lapply(columns, as.double), use.names = FALSE)), nrow(groups))
  }
  list(keys = groups[keys], counts = as.double(groups$n), origins = origins, sums = of("s"),
       least = of("l"), most = of("m"), products = of("p"))
}

# Which numbers a row lacks, as the bits of a few keys. A number is then missing in all of a group's
# rows, or in none.
missing_keys <- function(values) {
  sets <- split(values, (seq_along(values) - 1) %/% 30)
  stats::setNames(lapply(sets, function(set) {
    bits <- Map(function(value, bit) bquote(as.integer(is.na(.(value))) * .(bit)), set,
                as.integer(2^(seq_along(set) - 1)))
    Reduce(function(a, b) call("+", a, b), bits)
  }), sprintf("g%d", seq_along(sets)))
}
