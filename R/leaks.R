# Refuses the outcome or the treatment among the covariates, by name. The engine finds copies that
# go by other names.

check_not_roles <- function(used, roles, table, argument = "covariates") {
  refuse <- function(role, column, ...) {
    fail("`", argument, "` includes the ", role, ", `", column, "`. ",
         if (argument == "covariates") "Covariates" else "Subgroups",
         " must be measured before treatment; leave it out.", ...)
  }
  # A whole matrix includes each of its columns.
  parts <- unlist(lapply(c(roles$treatment, unlist(roles$outcomes)), columns_in))
  used <- c(used, parts[sub("\\[, .*", "", parts) %in% used])
  for (column in intersect(role_columns(roles$treatment, table, roles$env), used)) {
    refuse("treatment", column)
  }
  for (term in unlist(roles$outcomes)) {
    outcome <- role_columns(term, table, roles$env)
    leaked <- if (all(outcome %in% used)) outcome else intersect(follow_up(term, outcome), used)
    if (length(leaked)) {
      refuse("outcome", leaked[1], if (length(leaked) < length(outcome)) {
        " Only a change's baseline may be a covariate, as `before` may for I(after - before)."
      })
    }
  }
}

role_columns <- function(term, table, env) {
  if (is.name(term)) return(as.character(term))
  used <- columns_in(term)
  known <- table$columns
  if (is.null(known)) known <- cleaned_columns(table, all.vars(term), env)
  used[used %in% names(known) | grepl("[, ", used, fixed = TRUE)]
}

columns_in <- function(term) as.character(names_in(term, apart = TRUE))

# For an outcome that is a difference or ratio of two columns, the one that is not the baseline.
# That is the first, unless the names say otherwise, as in I(before - after).
follow_up <- function(term, columns) {
  while (length(columns) == 2 && is.call(term)) {
    sides <- lapply(operands(term), function(side) intersect(columns_in(side), columns))
    if (any(lengths(sides) == 2)) {
      term <- operands(term)[[which.max(lengths(sides))]]
    } else if (head_of(term) %in% c("-", "/")) {
      return(unlist(sides)[1 + (earliness(sides[[1]]) > earliness(sides[[2]]))])
    } else {
      break
    }
  }
  character()
}

# Higher for a name that reads as earlier: by its words, or else by the number in it.
earliness <- function(name) {
  words <- spaced_words(name)
  says <- function(pattern) grepl(paste0("(^|[^a-z])(", pattern, ")"), words)
  number <- suppressWarnings(as.numeric(utils::tail(strsplit(words, "[^0-9]+")[[1]], 1)))
  says("before|base|pre|bl([^a-z]|$)|initial|start|first|old") -
    says("after|post|follow|fu([^a-z]|$)|final|end|last|new") -
    if (length(number) && !is.na(number)) number / (2 * number + 2) else 0.25
}

spaced_words <- function(name) tolower(gsub("([a-z])([A-Z])", "\\1_\\2", name))
