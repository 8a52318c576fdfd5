# Methods for the packages that make tables of models. Left to themselves they would exponentiate a
# ratio twice, or star it for differing from 0.

# nolint start: object_name_linter.

#' @exportS3Method parameters::model_parameters
model_parameters.ate <- function(model, ci = model$conf.level, exponentiate = NULL, p_adjust = NULL,
                                 vcov = NULL, ...) {
  if (!is.null(vcov)) refuse_vcov()
  level <- if (is.null(ci)) model$conf.level else ci
  effects <- tidy.ate(model, level, exponentiate = exponentiate, adjust = p_adjust)
  table <- data.frame(
    Parameter = full_names(effects), Coefficient = effects$estimate, SE = effects$std.error,
    CI = level, CI_low = effects$conf.low, CI_high = effects$conf.high, t = effects$statistic,
    df_error = effects$df, p = if (is.null(p_adjust)) effects$p.value else effects$p.adjusted
  )
  table$SE <- table$SE * ifelse(effects$scale == "exp_difference", table$Coefficient, 1)
  structure(table, class = c("parameters_model", "see_parameters_model", "data.frame"), ci = level,
            model_class = "ate", pretty_names = stats::setNames(nm = table$Parameter),
            coefficient_name = "Coefficient")
}

# nolint end

# The innermost value of a variable in the calls of another package that led here; NULL if none.
# These packages apply some arguments after asking for a model's figures, and do not pass them on.
asked_of <- function(package, name) {
  for (frame in rev(sys.frames())) {
    own <- identical(environmentName(topenv(frame)), package)
    if (own && exists(name, frame, inherits = FALSE)) return(get(name, frame))
  }
}

# Whether modelsummary is about to exponentiate what it is given.
is_exponentiated_later <- function() {
  asked <- asked_of("modelsummary", "exponentiate")
  if (length(unique(asked)) < 2) return(isTRUE(asked[1]))
  model <- asked_of("modelsummary", "j")
  if (is.null(model)) fail("`exponentiate` must be the same for all models.")
  asked[[model]]
}

for_texreg <- function(model, ...) {
  intervals <- any(asked_of("texreg", "ci.force")) || length(asked_of("texreg", "ci.level"))
  level <- c(asked_of("texreg", "ci.force.level"), asked_of("texreg", "ci.level"), 0.95)[1]
  effects <- tidy.ate(model, level)
  nulls <- scale_property(scales_of(model), "null")
  tested <- asked_of("texreg", "ci.test")
  if (intervals && any(nulls != 0) && any(tested == 0, na.rm = TRUE)) {
    null <- nulls[nulls != 0][1]
    fail(if (null == 1) "A ratio" else "A win probability", " of ", null, " means no effect, but ",
         "texreg would star intervals that exclude 0. Give it ",
         if (!varies(nulls)) paste0("`ci.test = ", null, "`, or "), "NA for no stars.")
  }
  figures <- if (intervals) {
    list(ci.low = effects$conf.low, ci.up = effects$conf.high)
  } else {
    list(se = effects$std.error, pvalues = effects$p.value)
  }
  do.call(texreg::createTexreg, c(figures, list(
    coef.names = full_names(effects), coef = effects$estimate, gof.names = "Num. obs.",
    gof = as.double(nobs(model)), gof.decimal = FALSE
  )))
}

# texreg's generic is S4, and marginaleffects takes only the classes that an option lists.
register_with_peers <- function() {
  when_loaded("texreg", function() {
    where <- new.env()
    methods::setPackageName("crossEstimation", where)
    methods::setOldClass("ate", where = where)
    methods::setMethod(texreg::extract, "ate", for_texreg, where = where)
  })
  when_loaded("marginaleffects", function() {
    known <- getOption("marginaleffects_model_classes")
    options(marginaleffects_model_classes = union(known, "ate"))
  })
}

when_loaded <- function(package, action) {
  if (isNamespaceLoaded(package)) action()
  setHook(packageEvent(package, "onLoad"), function(...) action())
}
