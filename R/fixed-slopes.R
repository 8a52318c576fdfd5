# What learner_fixed() is given: slopes by name, or linear models, which are evaluated on the trial.

as_slopes <- function(x) {
  if (is.list(x) && is.object(x)) x <- coef(check_scale(x))
  if (NCOL(x) == 1 && !is.null(dim(x))) x <- stats::setNames(as.matrix(x)[, 1], rownames(x))
  if (!is.numeric(x) || is.null(names(x)) || anyDuplicated(names(x))) {
    fail("`coefficients` must be numbers, each named once for its covariate, as in ",
         "c(age = 0.2, weight = -1), but is ", describe(x), ".")
  }
  names(x) <- gsub("`", "", names(x), fixed = TRUE)
  x[names(x) != "(Intercept)"]
}

check_scale <- function(model) {
  fit <- if (inherits(model, "cv.glmnet")) model$glmnet.fit else model
  link <- if (inherits(fit[["family"]], "family")) fit[["family"]]$link else "identity"
  other <- c("lognet", "fishnet", "coxnet", "multnet", "coxph", "survreg", "polr", "multinom",
             "lrm")
  if (link != "identity" || inherits(fit, other)) {
    fail("`coefficients` is a model of class ", class(fit)[1],
         if (link != "identity") paste(" with the", link, "link"), ", whose slopes are not on the ",
         "outcome's scale. Fit it with lm(), make its predictions a covariate, or use ",
         "learner_logistic().")
  }
  model
}

# What it takes to predict from each model, without its data. NULL unless all are from lm().
model_recipes <- function(models) {
  is_lm <- function(model) class(model)[1] %in% c("lm", "glm", "aov", "rlm", "lm_robust")
  if (!all(vapply(models, is_lm, NA))) return(NULL)
  lapply(models, function(model) {
    list(terms = stats::delete.response(model$terms), response = model$terms[[2]],
         xlevels = model$xlevels, contrasts = model$contrasts, coefficients = coef(model))
  })
}

# The learner, with the predictions of any model whose terms are more than columns times slopes.
# They are made for the rows that are `kept`, which is evaluated only if they are needed.
with_model_predictions <- function(learner, trial, arms, kept) {
  if (length(learner$members)) {
    learner$members <- lapply(learner$members, function(member) {
      with_model_predictions(member, trial, arms, kept)
    })
  }
  models <- learner$models
  for (model in models) warn_of_other_scale(model$response, trial$parsed$outcome)
  needed <- unique(unlist(lapply(models, function(model) all.vars(model$terms))))
  treatment <- role_columns(trial$parsed$treatment, trial$table, trial$parsed$env)
  if (all(vapply(models, has_plain_terms, NA)) && !any(treatment %in% needed)) return(learner)
  columns <- cleaned_columns(trial$table, needed, trial$parsed$env)
  classes <- unlist(lapply(unname(models), function(model) attr(model$terms, "dataClasses")))
  measured <- !names(columns) %in% c(treatment, names(classes)[classes != "numeric"])
  columns[measured] <- lapply(columns[measured], read_numerals)
  # A model of blinded data has the encoded columns, which go by name.
  is_constant <- function(name) NROW(get0(name, environment(models[[1]]$terms))) == 1
  if (!all(vapply(setdiff(needed, names(columns)), is_constant, NA))) return(learner)
  check_not_roles(setdiff(needed, treatment), trial$parsed, trial$table)
  learner$options <- list(df = learner$options$df,
                          predictions = predict_arms(models, columns, treatment, trial, arms, kept))
  learner
}

has_plain_terms <- function(model) {
  terms <- model$terms
  all(attr(terms, "dataClasses")[-1] == "numeric") && all(attr(terms, "order") == 1) &&
    all(vapply(operands(attr(terms, "variables")), is.name, NA))
}

warn_of_other_scale <- function(response, outcome) {
  scales <- c("log", "log2", "log10", "log1p", "sqrt", "scale")
  rescales <- function(term, of) head_of(term) %in% scales && identical(term[[2]], of)
  if (rescales(response, outcome) || rescales(outcome, response)) {
    warning("The model in learner_fixed() is of `", column_name(response),
            "`, but the outcome is `", column_name(outcome),
            "`. Slopes on another scale gain little.", call. = FALSE)
  }
}

# Every row's prediction under each arm in turn, so that no model sees a row's own treatment.
predict_arms <- function(models, columns, treatment, trial, arms, kept) {
  for (arm in setdiff(names(models), arms)) {
    fail("The coefficients are for arm \"", arm, "\", but the arms are ", quote_labels(arms), ".")
  }
  take <- function(x, rows) if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows]
  units <- if (length(trial$frequencies)) rep(kept, trial$frequencies[kept]) else kept
  columns <- lapply(columns, take, units)
  treatment <- intersect(treatment, names(columns))
  first <- match(seq_along(arms), as.integer(as_arm_factor(trial$arm[units], arms)))
  unlist(Map(function(arm, row) {
    model <- models[[if (is.null(names(models))) 1 else arm]]
    if (is.null(model) || is.na(row)) return(numeric(length(units)))
    columns[treatment] <- lapply(columns[treatment], take, rep(row, length(units)))
    predict_model(model, columns)
  }, arms, first), use.names = FALSE)
}

# A missing number counts as its column's mean, and a missing category as the baseline.
predict_model <- function(model, columns) {
  classes <- attr(model$terms, "dataClasses")
  numeric <- intersect(names(classes)[classes == "numeric"], names(Filter(is.logical, columns)))
  columns[numeric] <- lapply(columns[numeric], as.double)
  unfit <- function(e) {
    fail("The model in learner_fixed() does not apply to `data`: ", conditionMessage(e), ".")
  }
  tryCatch({
    frame <- stats::model.frame(model$terms, columns, na.action = stats::na.pass,
                                xlev = model$xlevels)
    stats::.checkMFClasses(classes, frame)
    x <- stats::model.matrix(model$terms, frame, contrasts.arg = model$contrasts)
  }, error = unfit)
  categorical <- attr(x, "assign") %in% match(names(model$xlevels), labels(model$terms))
  slopes <- model$coefficients[colnames(x)]
  offset <- stats::model.offset(frame)
  x <- check_finite(cbind(x, offset), "the model in learner_fixed()")
  for (j in which(colSums(is.na(x)) > 0)) {
    x[is.na(x[, j]), j] <- if (isTRUE(categorical[j])) 0 else mean(x[, j], na.rm = TRUE)
  }
  x[is.na(x)] <- 0
  drop(x %*% c(replace(slopes, is.na(slopes), 0), if (!is.null(offset)) 1))
}
