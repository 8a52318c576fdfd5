# The hash that gives a unit's fold inside a database, which cannot compute the engine's. It is
# written once, as a call that both dbplyr and R can evaluate. Every product stays below 2^53, so
# doubles compute it exactly too.

hash_prime <- 67108859L
hash_multiplier <- 41475559L
most_hashed_characters <- 100

# From 0. `places` is the length of the longest text, and NULL for numbers. `whole` makes a 64-bit
# integer, and `code` gives the code of a text's k-th character, or 0 beyond its end.
fold_call <- function(id, places, hashing, whole, code) {
  offset <- as.integer((hashing$seed %% hash_prime * 25633307 + 1) %% hash_prime)
  number <- if (is.null(places)) {
    call("ABS", whole(id))
  } else {
    places <- seq_len(min(places, most_hashed_characters))
    raised <- function(power, k) as.integer((as.double(power) * hash_multiplier) %% hash_prime)
    powers <- Reduce(raised, places, 1L, accumulate = TRUE)
    parts <- c(call("LENGTH", id), lapply(places, code, id = id))
    call("(", sum_of(Map(function(part, power) call("*", whole(part), power), parts, powers)))
  }
  mixed <- bquote(((.(number) %% .(hash_prime)) * .(hash_multiplier) + .(offset)) %% .(hash_prime))
  # Without the square, ids in a run would fall to the folds in a pattern.
  bquote((((.(mixed)) * (.(mixed))) %% .(hash_prime)) %% .(as.integer(hashing$folds)))
}

# By halves, since SQLite's parser allows little nesting.
sum_of <- function(terms) {
  if (length(terms) == 1) return(terms[[1]])
  first <- seq_len(length(terms) %/% 2)
  call("+", call("(", sum_of(terms[first])), call("(", sum_of(terms[-first])))
}

sql_fold <- function(id, places, hashing, dialect) {
  code <- function(id, place) {
    call("COALESCE", call(dialect$code, call("SUBSTR", id, place, 1L)), 0L)
  }
  fold <- fold_call(if (is.null(places)) id else call("as.character", id), places, hashing,
                    whole = function(value) dialect$cast(value, dbplyr::sql("BIGINT")), code)
  # DuckDB's %% is of doubles, and several times slower.
  if (dialect$name == "DuckDB") do.call(substitute, list(fold, list("%%" = quote(MOD)))) else fold
}

# From 1.
database_folds <- function(ids, hashing) {
  ids <- id_arguments(ids)[[1]]
  code <- function(id, place) {
    characters <- substr(as_utf8(id), place, place)
    distinct <- unique(characters)
    vapply(distinct, function(one) c(utf8ToInt(one), 0)[1], 0)[match(characters, distinct)]
  }
  folds <- fold_call(quote(id), if (is.character(ids)) max(1, nchar(ids)), hashing,
                     whole = function(value) call("as.double", value),
                     code = function(id, place) call("code", id, place))
  as.integer(eval(folds, list(id = ids, code = code, ABS = abs, LENGTH = nchar))) + 1L
}
