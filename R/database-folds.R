# The hash that gives a unit's fold inside a database, which cannot compute the engine's. It is
# written once, as a call that both dbplyr and R can evaluate. Every product stays below 2^53, so
# doubles compute it exactly too.

hash_prime <- 67108859L
hash_multipliers <- c(41475559L, 25633307L, 51266603L, 15842291L, 57317849L, 35424313L, 9791009L,
                      47582627L, 19582019L)

# From 0. `whole` makes a 64-bit integer, and `code` gives the code of a text's k-th character.
fold_call <- function(id, is.text, hashing, whole, code) {
  offset <- as.integer((hashing$seed %% hash_prime * hash_multipliers[2] + 1) %% hash_prime)
  if (!is.text) {
    mixed <- bquote(((ABS(.(whole(id))) %% .(hash_prime)) * .(hash_multipliers[1]) + .(offset)) %%
                      .(hash_prime))
    # Without the square, ids in a run would fall to the folds in a pattern.
    return(bquote((((.(mixed)) * (.(mixed))) %% .(hash_prime)) %% .(as.integer(hashing$folds))))
  }
  # Ids differ at their start, as addresses do, or at their end, as serial numbers do.
  places <- c(as.list(1:3), lapply(0:4, function(back) bquote(LENGTH(.(id)) - .(back))))
  parts <- Map(function(place, needed) {
    bquote(ifelse(LENGTH(.(id)) >= .(needed), .(code(id, place)), 0L))
  }, places, c(1:3, 1:5))
  terms <- Map(function(part, multiplier) call("*", whole(part), multiplier),
               c(parts, call("LENGTH", id)), hash_multipliers)
  sum <- Reduce(function(a, b) call("+", a, b), terms, offset)
  bquote(((.(sum)) %% .(hash_prime)) %% .(as.integer(hashing$folds)))
}

sql_fold <- function(id, is.text, hashing, dialect) {
  fold <- fold_call(if (is.text) call("as.character", id) else id, is.text, hashing,
                    whole = function(value) dialect$cast(value, dbplyr::sql("BIGINT")),
                    code = function(id, place) call(dialect$code, call("SUBSTR", id, place, 1L)))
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
  folds <- fold_call(quote(id), is.character(ids), hashing,
                     whole = function(value) call("as.double", value),
                     code = function(id, place) call("code", id, place))
  as.integer(eval(folds, list(id = ids, code = code, ABS = abs, LENGTH = nchar))) + 1L
}
