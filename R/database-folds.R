# The hash that gives a unit's fold inside a database, which cannot compute the engine's. It is
# written once, as a call that R evaluates and that is also written as SQL. Every product stays
# below 2^53, so doubles compute it exactly too.

hash_prime <- 67108859L
hash_multiplier <- 41475559L
most_hashed_characters <- 100

# From 0. `places` is the length of the longest text, and NULL for numbers. In the call, `whole`
# makes a 64-bit integer, and `code` gives the code of a text's k-th character, or 0 beyond its end.
fold_call <- function(id, places, hashing) {
  whole <- function(value) call("whole", value)
  offset <- as.integer((hashing$seed %% hash_prime * 25633307 + 1) %% hash_prime)
  number <- if (is.null(places)) {
    call("ABS", whole(id))
  } else {
    places <- seq_len(min(places, most_hashed_characters))
    raised <- function(power, k) as.integer((as.double(power) * hash_multiplier) %% hash_prime)
    powers <- Reduce(raised, places, 1L, accumulate = TRUE)
    parts <- c(call("LENGTH", id), lapply(places, function(place) call("code", id, place)))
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
  forms <- c("(" = "%s", "+" = "(%s + %s)", "*" = "%s * %s", "%%" = dialect$remainder,
             ABS = "ABS(%s)", LENGTH = dialect$length, whole = dialect$whole,
             code = sprintf("COALESCE(%s, 0)", sprintf(dialect$code, "SUBSTR(%s, %s, 1)")))
  write <- function(part) {
    if (!is.call(part)) return(as.character(part))
    do.call(sprintf, c(forms[[head_of(part)]], lapply(operands(part), write)))
  }
  write(fold_call(if (is.null(places)) id else sprintf(dialect$text, id), places, hashing))
}

# From 1.
database_folds <- function(ids, hashing) {
  ids <- id_arguments(ids)[[1]]
  code <- function(id, place) {
    characters <- substr(as_utf8(id), place, place)
    distinct <- unique(characters)
    vapply(distinct, function(one) c(utf8ToInt(one), 0)[1], 0)[match(characters, distinct)]
  }
  folds <- fold_call(quote(id), if (is.character(ids)) max(1, nchar(ids)), hashing)
  meanings <- list(id = ids, code = code, whole = as.double, ABS = abs, LENGTH = nchar)
  as.integer(eval(folds, meanings)) + 1L
}
