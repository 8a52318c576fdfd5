# The arguments of lasso_path() and cv_lasso(), as the engine wants them.

# A fit on fewer values ends before a thread of its own would have started.
slight_lasso_values <- 5000

lasso_problem <- function(x, y, settings) {
  covariates <- as_covariates(x, "x")
  rows <- covariates$rows
  if (rows == 0) fail("`x` has no rows.")
  family <- check_family(settings$family)
  vectors <- c("weights", "penalty.factor", "offset", "exclude")
  kept <- list(scalars = c(settings[c("alpha", "standardize", "intercept", "thresh", "maxit")],
                           if (family != "gaussian") list(family = family)),
               vectors = vectors[lengths(settings[vectors]) > 0])
  outcome <- if (family == "binomial") as_events(y) else list(y = as_outcome(y, "y"))
  weights <- lasso_numbers(settings$weights, "weights")
  if (!is.null(outcome$trials)) {
    if (!is.null(weights)) check_length(weights, "weights", length(outcome$y), "`y`")
    weights <- outcome$trials * if (is.null(weights)) 1 else weights
  }
  arguments <- list(
    outcome = check_complete(check_length(outcome$y, "y", rows, "`x`"), "y"),
    binomial = family == "binomial",
    offset = if (!is.null(settings[["offset"]])) as_offset(settings$offset, "offset", rows, "`x`"),
    alpha = check_alpha(settings$alpha),
    lambda = lasso_numbers(settings$lambda, "lambda"),
    nlambda = check_count(settings$nlambda, "nlambda"),
    lambda.min.ratio = check_fraction(settings$lambda.min.ratio, "lambda.min.ratio", 0.01, TRUE),
    standardize = check_flag(settings$standardize, "standardize"),
    intercept = check_flag(settings$intercept, "intercept"),
    weights = weights,
    penalty.factor = lasso_numbers(with_excluded(settings, count_encoded(covariates)),
                                   "penalty.factor"),
    thresh = check_positive(settings$thresh, "thresh"),
    maxit = check_count(settings$maxit, "maxit")
  )
  steps <- max(arguments$nlambda, length(arguments$lambda))
  list(covariates = covariates, settings = kept, classnames = outcome$classnames,
       arguments = arguments,
       slight = steps <= 100 && rows * count_columns(covariates) <= slight_lasso_values)
}

lasso_numbers <- function(value, name) {
  if (is.null(value)) return(NULL)
  if (is.logical(value) && name != "lambda") value <- value + 0
  if (!is.numeric(value) || anyNA(value)) {
    fail("`", name, "` must be numbers with none missing, but is ", describe(value), ".")
  }
  as.double(as_column(value, name))
}

is_family <- function(value) is.character(value) || is.function(value) || inherits(value, "family")

check_family <- function(family) {
  if (is.null(family)) return("gaussian")
  if (is.function(family)) family <- family()
  if (inherits(family, "family")) {
    usual <- family$link == if (family$family == "binomial") "logit" else "identity"
    family <- paste0(family$family, if (!usual) paste(" with link", family$link))
  }
  known <- c("gaussian", "binomial")
  found <- if (is.character(family) && length(family) == 1) pmatch(family, known) else NA
  if (is.na(found)) {
    fail("`family = ", describe(family), "` is not supported: only \"gaussian\" or \"binomial\" ",
         "is. The package glmnet has the others.")
  }
  known[found]
}

# As in glmnet, the second of two classes is the event, or the second of two columns of counts.
as_events <- function(y) {
  if (inherits(y, "Surv")) fail("`y` is a censored time, and Cox paths are not supported.")
  if (NCOL(y) == 2) return(as_shares(as.matrix(y)))
  y <- as_column(clean_column(y, "y"), "y")
  classes <- if (is.factor(y)) levels(droplevels(y)) else sort(unique(y))
  if (length(classes) > 2) {
    fail("`y` has ", length(classes), " different values (", quote_labels(classes, 4), "), but ",
         "`family = \"binomial\"` needs two. Give counts as `cbind(failures, successes)`.")
  }
  list(y = as.double(match(y, classes) - 1), classnames = as.character(classes))
}

as_shares <- function(counts) {
  if (!is_number_matrix(counts) || !all(is.finite(counts) & counts >= 0)) {
    fail("The two columns of `y` must be counts or shares: numbers of 0 or more, none missing.")
  }
  trials <- unname(rowSums(counts))
  list(y = ifelse(trials > 0, unname(counts[, 2]) / trials, 0), trials = trials,
       classnames = if (is.null(colnames(counts))) c("1", "2") else colnames(counts))
}

# glmnet's names, since its users compare them.
measure_names <- c(mse = "Mean-Squared Error", deviance = "Binomial Deviance",
                   class = "Misclassification Error", auc = "AUC", mae = "Mean Absolute Error")

check_measure <- function(measure, binomial) {
  measure <- check_choice(measure, "type.measure", c("default", names(measure_names)))
  if (measure %in% c("default", "deviance")) measure <- if (binomial) "deviance" else "mse"
  measure_names[measure]
}

lasso_folds <- function(nfolds, foldid, rows) {
  if (!is.null(foldid)) return(check_fold_ids(foldid, "foldid", rows, "`x`"))
  if (check_count(nfolds, "nfolds", least = 2) > rows) {
    fail("`nfolds` is ", nfolds, ", but there are only ", rows, " rows. Ask for fewer folds.")
  }
  sample(rep_len(seq_len(nfolds), rows))
}

count_encoded <- function(covariates) {
  sum(vapply(covariates$pieces, function(piece) {
    if (is.factor(piece)) length(indicated_levels(used_levels(piece))) else NCOL(piece)
  }, 0))
}
