# Has a database sum the numbers of a plan, and their products, within each of its groups.

most_groups <- 5e5
most_fetched_values <- 2e7
surveyed_rows <- 1000

# A list of the groups' `keys` and `counts`, each number's origin among the `origins`, and matrices
# with a row for each group: `sums`, `least`, `most` and `products`, as summary/GroupSums.java has
# them. Only a number that is `ranged` gets its extremes, since they cost more than sums.
# Keys that are `spelled` are numbers that are also fetched as text, which keeps every digit.
sum_groups <- function(source, keys, spelled, summed, ranged) {
  width <- length(keys) + length(spelled)
  require_few_columns(width, ranged, source$dialect)
  values <- sprintf("v%d", seq_along(summed))
  rows <- with_select(source, c(keys, stats::setNames(summed, values)))
  sums <- tryCatch(query_sums(rows, names(keys), spelled, ranged, first_origins(rows, values)),
                   error = function(e) explain_overflow(e, rows, names(summed)))
  for (name in names(summed)[colSums(is.infinite(squares_of(sums))) > 0]) {
    fail("`", name, "` is infinite in some rows, or too large to square. Correct the values, or ",
         "make them NULL.")
  }
  # A second pass gives such a number a better origin, and its extremes, which show a constant.
  doubtful <- loses_digits(sums, 1e-4)
  if (any(doubtful)) {
    require_few_columns(width, ranged | doubtful, source$dialect)
    origins <- sums$origins + apply(sums$sums / sums$counts, 2, usual_value, sums$counts)
    sums <- query_sums(rows, names(keys), spelled, ranged | doubtful,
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
                       dialect$name, " allows ",
                       format_count(dialect$most.columns), ". So many", advice = "Use fewer.")
  }
}

# A database that has no infinity stops the query, and does not say for which term.
explain_overflow <- function(error, rows, names) {
  overflowed <- grepl("DOUBLE value is out of range", conditionMessage(error))
  if (rows$dialect$has.infinity || !overflowed) stop(error)
  overflows <- function(k) {
    inherits(try(fetch_select(rows, sprintf("MAX(v%1$d * v%1$d)", k)), silent = TRUE), "try-error")
  }
  name <- names[Position(overflows, seq_along(names))]
  refuse_in_database(if (is.na(name)) "A term" else backticks(name), " is infinite in some rows, ",
                     "or a part of it is, and ", rows$dialect$name, " has no infinity. That",
                     advice = "Correct the values, or make them NULL.")
}

# Raw sums of squares lose their digits at a high level, so such a number is measured from a value
# of its own.
first_origins <- function(rows, values) {
  if (!length(values)) return(numeric())
  first <- with_select(rows, values, sprintf("LIMIT %d", surveyed_rows))
  ends <- matrix(ncol = 2, fetch_numbers(first, c(aggregates("MIN", values, "l"),
                                                  aggregates("MAX", values, "m"))))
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

query_sums <- function(rows, keys, spelled, ranged, origins) {
  places <- seq_along(origins)
  values <- sprintf("v%d", places)
  deviations <- ifelse(origins == 0, values, sprintf("(%s - (%.17e))", values, origins))
  products <- paste(deviations[rep(places, places)], deviations[sequence(places)], sep = " * ")
  sums <- c(n = "COUNT(*)", aggregates("SUM", deviations, "s"),
            aggregates("MIN", values[ranged], "l"), aggregates("MAX", values[ranged], "m"),
            aggregates("SUM", products, "p"))
  most <- min(most_groups, most_fetched_values %/% (length(sums) + length(keys)))
  texts <- stats::setNames(sprintf(rows$dialect$text, spelled), sprintf("text_%s", spelled))
  groups <- fetch_select(rows, c(stats::setNames(nm = keys), texts, sums), sprintf(
    "GROUP BY %s LIMIT %.0f", toString(c(keys, missing_keys(values))), most + 1
  ))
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
  groups[spelled] <- Map(with_every_digit, groups[spelled], groups[names(texts)])
  unbounded <- ifelse(is.na(of("s")), NA_real_, Inf)
  list(keys = groups[keys], counts = as.double(groups$n), origins = origins, sums = of("s"),
       least = replace(-unbounded, ranged[col(unbounded)], of("l")),
       most = replace(unbounded, ranged[col(unbounded)], of("m")), products = of("p"))
}

# A driver may round a long code to a double, or cut it to an integer. Beyond 2^53 it is a text, as
# an integer64 that names things is in R.
with_every_digit <- function(numbers, texts) {
  texts <- sub("\\.00+$", "", texts)
  whole <- grepl("^-?[0-9]+$", texts) | texts %in% c(NA, "NaN")
  if (!is.numeric(numbers) || !all(whole)) return(numbers)
  largest <- max(0, abs(as.double(texts)), na.rm = TRUE)
  if (largest < 2^31) numbers else if (largest < 2^53) as.double(texts) else
    replace(texts, texts == "NaN", NA)
}

# Which numbers a row lacks, as the bits of a few keys. A number is then missing in all of a group's
# rows, or in none.
missing_keys <- function(values) {
  sets <- split(values, (seq_along(values) - 1) %/% 30)
  vapply(sets, function(set) {
    paste(sprintf("CASE WHEN %s IS NULL THEN %.0f ELSE 0 END", set, 2^(seq_along(set) - 1)),
          collapse = " + ")
  }, "")
}
