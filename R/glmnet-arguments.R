# The arguments of glmnet and cv.glmnet that lasso_path() does not list.

# These choose an algorithm or a display, or matter only beside one that is refused.
idle_arguments <- c("type.gaussian", "type.logistic", "type.multinomial", "standardize.response",
                    "trace.it", "parallel", "gamma")

# The values that mean what is done here anyway.
accepted_values <- list(alignment = "lambda", grouped = TRUE, relax = FALSE, lower.limits = -Inf,
                        upper.limits = Inf)

glmnet_order <- c("family", "weights", "offset", "alpha", "nlambda", "lambda.min.ratio", "lambda",
                  "standardize", "intercept", "thresh")

# glmnet's third argument is the family. Where it came so, says what glmnet would call each of the
# arguments that were matched here by their place.
glmnet_places <- function(call, typed, settings) {
  named <- names(settings)[pmatch(typed, names(settings), 0)]
  placed <- setdiff(intersect(names(settings), names(call)), named)
  # Version 2.2.0 took a family by the name of `alpha` too.
  if ("alpha" %in% named && is_family(settings$alpha)) return(c(alpha = "family"))
  if (!length(placed) || !is_family(settings[[placed[1]]])) return(character())
  stats::setNames(setdiff(glmnet_order, c(named, typed))[seq_along(placed)], placed)
}

with_moves <- function(settings, moves) {
  replace(replace(settings, names(moves), lasso_defaults[names(moves)]), moves,
          settings[names(moves)])
}

# The named arguments in full, and among them those that change the fit.
glmnet_arguments <- function(given, own = character()) {
  given <- with_control(given)
  known <- c(own, "offset", "exclude", "dfmax", "pmax", names(accepted_values), idle_arguments)
  typed <- filled_names(names(given), length(given))
  found <- pmatch(replace(typed, typed == "type", "type.measure"), known)
  if (anyNA(found)) do.call(check_no_dots, lapply(given[is.na(found)], is.null))
  names(given) <- known[found]
  for (name in intersect(names(given), names(accepted_values))) check_accepted(given[[name]], name)
  given[!names(given) %in% c(names(accepted_values), idle_arguments)]
}

# From version 5.0 glmnet takes these in a list.
with_control <- function(given) {
  control <- given[["control"]]
  for (name in setdiff(filled_names(names(control), length(control)),
                       c("thresh", "maxit", "dfmax", "pmax", "trace.it"))) {
    fail("`", name, "` is not supported in `control`, which takes `thresh` and `maxit`.")
  }
  c(given[!filled_names(names(given), length(given)) %in% c("control", names(control))], control)
}

check_accepted <- function(value, name) {
  accepted <- accepted_values[[name]]
  fits <- if (is.character(value)) !anyNA(pmatch(value, accepted)) else all(value %in% accepted)
  if (!fits) {
    fail("`", name, " = ", describe(value[1]), "` is not supported: only ", describe(accepted),
         " is.")
  }
}

# `exclude` as penalty factors, which is what it is.
with_excluded <- function(settings, columns) {
  for (name in c("dfmax", "pmax")) {
    if (any(settings[[name]] < columns)) {
      fail("`", name, "` is not supported. The path's `df` counts the coefficients at each lambda.")
    }
  }
  exclude <- settings[["exclude"]]
  if (is.function(exclude)) {
    fail("A function as `exclude` is not supported. Give the columns' numbers.")
  }
  if (!length(exclude)) return(settings$penalty.factor)
  if (!is.numeric(exclude) || !all(exclude %in% seq_len(columns))) {
    fail("`exclude` must be numbers of columns, from 1 to ", columns, ".")
  }
  factors <- if (is.null(settings$penalty.factor)) rep(1, columns) else settings$penalty.factor
  replace(factors, exclude, Inf)
}

as_offset <- function(offset, name, rows, of) {
  if (is.null(offset)) return(0)
  check_complete(check_length(as_outcome(offset, name), name, rows, of), name)
}

# With `exact`, glmnet refits with `s` among the lambdas, from data that is given again.
refit_at <- function(fit, s, ...) {
  if (all(s %in% fit$lambda)) return(fit)
  given <- list(...)
  if (is.null(fit$settings)) fail("This fit is too old for `exact = TRUE`. Refit with `lambda`.")
  absent <- setdiff(c("x", "y", fit$settings$vectors), names(given))
  if (length(absent)) {
    fail("`exact = TRUE` fits again, so it needs ", toString(backticks(absent)), " as well.")
  }
  lambda <- sort(unique(c(s, fit$lambda)), decreasing = TRUE)
  do.call(lasso_path, utils::modifyList(c(fit$settings$scalars, list(lambda = lambda)), given))
}
