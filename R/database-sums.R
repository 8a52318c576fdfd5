# Has a database sum the numbers of a plan, and their products, within each of its groups.

most_groups <- 5e5
most_fetched_values <- 2e7
surveyed_rows <- 1000

# A list of the groups' `keys` and `counts`, each number's origin among the `origins`, and matrices
# with a row for each group: `sums`, `least`, `most` and `products`, as summary/GroupSums.java has
# them. Only a number that is `ranged` gets its extremes, since they cost more than sums.
sum_groups <- function(table, keys, summed, ranged, dialect) {
  require_few_columns(length(keys), ranged, dialect)
  aliases <- sprintf("v%d", seq_along(summed))
  rows <- with_calls(dplyr::transmute, table, c(keys, stats::setNames(summed, aliases)))
  sums <- query_sums(rows, names(keys), ranged, first_origins(rows, aliases))
  for (name in names(summed)[colSums(is.infinite(squares_of(sums))) > 0]) {
    fail("`", name, "` is infinite in some rows, or too large to square. Correct the values, or ",
         "make them NULL.")
  }
  # A second pass gives such a number a better origin, and its extremes, which show a constant.
  doubtful <- loses_digits(sums, 1e-4)
  if (any(doubtful)) {
    require_few_columns(length(keys), ranged | doubtful, dialect)
    origins <- sums$origins + apply(sums$sums / sums$counts, 2, usual_value, sums$counts)
    sums <- query_sums(rows, names(keys), ranged | doubtful,
                       ifelse(doubtful, origins, sums$origins))
  }
  for (name in names(summed)[loses_digits(sums, 1e-10)]) {
    refuse_in_database("`", name, "` differs so much more between groups than within them that ",
                       "its sums would lose their digits. That")
  }
  sums
}

require_few_columns <- function(keys, ranged, dialect) {
  count <- length(ranged)
  width <- keys + count * (count + 3) / 2 + 2 * sum(ranged) + 1 + ceiling(count / 30)
  if (width > dialect$most.columns) {
    refuse_in_database(count, " numeric columns need ", format_count(width), " sums, and ",
                       sub("^The", "the", dialect$name), " allows ",
                       format_count(dialect$most.columns), ". So many", advice = "Use fewer.")
  }
}

with_calls <- function(verb, table, calls, ...) do.call(verb, c(list(table), calls, list(...)))

quoted <- function(table, aliases) {
  as.character(DBI::dbQuoteIdentifier(dbplyr::remote_con(table), aliases))
}

# These are given as text, since dbplyr takes milliseconds to write each. They hold only aliases.
aggregates <- function(name, values, prefix) {
  stats::setNames(lapply(sprintf("%s(%s)", name, values), dbplyr::sql),
                  sprintf("%s%d", prefix, seq_along(values)))
}

# Raw sums of squares lose their digits at a high level, so such a number is measured from a value
# of its own.
first_origins <- function(rows, aliases) {
  if (!length(aliases)) return(numeric())
  values <- quoted(rows, aliases)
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

squares_of <- function(sums) sums$products[, cumsum(seq_along(sums$origins)), drop = FALSE]

# By number: whether many rows are in groups whose scatter is under this share of their raw squares,
# and so may be mostly rounding. A small whole constant is summed exactly.
loses_digits <- function(sums, share) {
  squares <- squares_of(sums)
  means <- sums$sums / sums$counts
  exact <- sums$counts == 1 | means %% 1 == 0 & means * sums$sums == squares & squares < 2^53
  lost <- sums$least < sums$most & !exact & means * sums$sums > (1 - share) * squares
  colSums(lost * sums$counts, na.rm = TRUE) > 0.05 * colSums(sums$counts * !is.na(squares))
}

query_sums <- function(rows, keys, ranged, origins) {
  places <- seq_along(origins)
  values <- quoted(rows, sprintf("v%d", places))
  deviations <- ifelse(origins == 0, values, sprintf("(%s - (%.17e))", values, origins))
  products <- paste(deviations[rep(places, places)], deviations[sequence(places)], sep = " * ")
  sums <- c(list(n = quote(COUNT(1L))), aggregates("SUM", deviations, "s"),
            aggregates("MIN", values[ranged], "l"), aggregates("MAX", values[ranged], "m"),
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
  unbounded <- ifelse(is.na(of("s")), NA_real_, Inf)
  list(keys = groups[keys], counts = as.double(groups$n), origins = origins, sums = of("s"),
       least = replace(-unbounded, ranged[col(unbounded)], of("l")),
       most = replace(unbounded, ranged[col(unbounded)], of("m")), products = of("p"))
}

# Which numbers a row lacks, as the bits of a few keys. A number is then missing in all of a group's
# rows, or in none.
missing_keys <- function(values) {
  sets <- split(values, (seq_along(values) - 1) %/% 30)
  stats::setNames(lapply(sets, function(set) {
    dbplyr::sql(paste(sprintf("CASE WHEN %s IS NULL THEN %.0f ELSE 0 END", set,
                              2^(seq_along(set) - 1)), collapse = " + "))
  }), sprintf("g%d", seq_along(sets)))
}
