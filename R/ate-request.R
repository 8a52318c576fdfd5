# Reads the arguments of ate(), for it and for aa_test(), and sends them to the engine.

# `frame` holds those arguments, and `env` is where the user wrote them. The request has either a
# `summary`, or a `trial` and the `levels` of its treatment.
read_request <- function(frame, env) {
  given <- function(name) get(name, frame)
  learner <- as_learner(given("learner"))
  request <- list(
    learner = learner, settings = read_settings(given, learner), seed = check_seed(given("seed")),
    missing = check_choice(given("missing"), "missing", c("drop", "model", "dropout")),
    folds = given("folds")
  )
  data <- if (!eval(quote(base::missing(data)), frame)) given("data")
  covariates <- force_covariates(given("covariates"), eval(quote(substitute(covariates)), frame))
  groups <- group_formulas(c("blocks", "clusters", "weights", "subgroups", "frequencies", "id",
                             "visit", "subset"), data, frame, env)
  formula <- given("formula")
  summary <- summary_among(formula, data)
  if (!is.null(summary)) {
    refuse_for_summary(c(list(covariates = covariates), groups, request["folds"],
                         list(delta = given("delta")),
                         list(missing = if (request$missing != "drop") request$missing,
                              seed = if (any(request$seed != summary$seed)) request$seed)))
    return(c(request, list(summary = summary)))
  }
  trial <- read_trial(data, c(list(formula = formula, covariates = covariates), groups))
  point_to_ratio_of(trial$parsed)
  refuse_dates(trial$table$dated, request$settings$contrast)
  levels <- order_factors(trial$assigned, given("control"))
  c(request, list(trial = trial, levels = levels, groups = groups, is.random = !is.null(covariates),
                  delta = read_delta(given("delta"), trial_glossary(trial, levels)),
                  labels = variable_labels(data, list(formula, groups$subgroups))))
}

# An arm may be named by its value label.
read_delta <- function(delta, glossary) {
  if (is.null(delta)) return(NULL)
  arms <- names(delta)
  named <- length(delta) && length(unique(arms[nzchar(arms)])) == length(delta)
  if (!named || !is.numeric(delta) || !all(is.finite(delta))) {
    fail("`delta` must be numbers named by arms, as in c(drug = 2), but is ", describe(delta), ".")
  }
  labelled <- arms %in% glossary
  arms[labelled] <- names(glossary)[match(arms[labelled], glossary)]
  stats::setNames(as.double(delta), arms)
}

read_settings <- function(given, learner) {
  contrasts <- c("difference", "ratio", "lift", "odds_ratio")
  target <- check_choice(given("target"), "target", c("sample", "population"))
  list(contrast = check_choice(given("contrast"), "contrast", contrasts),
       repeats = check_count(given("repeats"), "repeats", null = TRUE),
       cross_fit = check_flag(given("cross_fit"), "cross_fit") && learner$name != "ancova",
       conf.level = check_level(given("conf.level")),
       interval = check_choice(given("interval"), "interval", c("score", "wald")),
       target = if (target != "sample") target, keep = check_flag(given("keep"), "keep"))
}

# `more` has the arguments that only this job takes.
run_request <- function(job, request, more = NULL) {
  trial <- request$trial
  rows <- c(trial_arguments(trial, request$levels),
            list(model.missing = if (request$missing == "model") TRUE,
                 model.dropout = if (request$missing == "dropout") TRUE,
                 delta = unname(request$delta), delta.arms = names(request$delta)))
  learning <- with_model_predictions(request$learner, trial, cross_levels(request$levels),
                                     kept_rows(trial, rows))
  arguments <- c(rows, request$settings, learner_arguments(learning),
                 fold_arguments(request$folds, trial, kept_rows(trial, rows)),
                 list(seed = engine_seed(request$seed, request$is.random)), more)
  engine_call(job, arguments, trial$covariates,
              custom_answerer(request$learner, is_sparse(trial$covariates)))
}
