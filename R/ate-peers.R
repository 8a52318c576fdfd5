# Methods for other packages' generics, so that they report our tests and not their own z tests of
# an effect against 0. They are registered when those packages load.

# nolint start: object_name_linter.

#' @exportS3Method lmtest::coeftest
coeftest.ate <- function(x, vcov. = NULL, df = NULL, ...) {
  if (is_overridden(x, vcov., df)) return(NextMethod())
  warn_of_dots(..., harmless = "save")
  structure(coef(summary(x)), class = c("ate_coeftest", "coeftest"), df = df.residual(x),
            method = paste0("t test of effects",
                            if (is_transformed(x)) paste(", with t from the", link_name(x))),
            nobs = nobs(x), fit = x)
}

#' @export
confint.ate_coeftest <- function(object, parm = NULL, level = 0.95, ...) {
  confint(attr(object, "fit"), parm, level, ...)
}

#' @exportS3Method lmtest::coefci
coefci.ate <- function(x, parm = NULL, level = 0.95, vcov. = NULL, df = NULL, ...) {
  if (is_overridden(x, vcov., df)) NextMethod() else confint(x, parm, level, ...)
}

is_overridden <- function(x, ...) {
  overridden <- length(c(...)) > 0
  if (overridden && is_transformed(x)) {
    fail("A ", sub("_", " ", setdiff(scales_of(x), "difference")[1]), " is tested on the ",
         link_name(x), ", so a covariance or degrees of freedom of your own are not supported.")
  }
  overridden
}

link_name <- function(x) {
  if (setdiff(scales_of(x), "difference")[1] == "win_probability") "logit scale" else "log scale"
}

# multcomp takes one whole number of degrees of freedom.
#' @exportS3Method multcomp::modelparm
modelparm.ate <- function(model, coef. = NULL, vcov. = NULL, df = NULL, ...) {
  if (is.null(df)) df <- max(1, min(floor(df.residual(model) + 1e-8), .Machine$integer.max))
  if (is_overridden(model, coef., vcov.)) return(NextMethod(df = df))
  tested <- for_wald_tests(model, "multcomp")
  structure(list(coef = tested$value, vcov = tested$covariance, df = df, estimable = tested$known),
            class = "modelparm")
}

#' @exportS3Method marginaleffects::get_coef
get_coef.ate <- function(model, ...) {
  perturbed <- attr(model, "perturbed")
  if (!is.null(perturbed)) return(perturbed)
  suppressWarnings(for_wald_tests(model, "marginaleffects"))$value
}

#' @exportS3Method marginaleffects::set_coef
set_coef.ate <- function(model, coefs, ...) structure(model, perturbed = coefs)

#' @exportS3Method marginaleffects::get_vcov
get_vcov.ate <- function(model, vcov = NULL, ...) {
  if (isFALSE(vcov)) return(NULL)
  if (!is.null(vcov) && !isTRUE(vcov)) refuse_vcov()
  for_wald_tests(model, "marginaleffects")$covariance
}

#' @exportS3Method insight::get_parameters
get_parameters.ate <- function(x, ...) {
  values <- get_coef.ate(x)
  data.frame(Parameter = names(values), Estimate = unname(values))
}

# The reference grid is the arms, and nothing else.
#' @exportS3Method emmeans::recover_data
recover_data.ate <- function(object, ...) {
  for (what in c(if (count_groups(object) > 1) "several results", other_than_arms(object),
                 if (!all(has_arm_values(object))) "no value for an arm alone")) {
    return(paste0("The result has ", what, ", which is not supported in emmeans. Use tidy()."))
  }
  if (has_incomplete_blocks(object)) {
    return(paste("Some blocks lack an arm, so the effects are not contrasts of one set of means.",
                 "Use tidy() or multcomp::glht()."))
  }
  name <- grid_name(object)
  grid <- stats::setNames(list2DF(list(factor(object$arms$arm, object$arms$arm))), name)
  grid[["(weights)"]] <- object$arms$n
  formula <- stats::reformulate(name, env = baseenv())
  structure(grid, call = call("ate", formula), terms = stats::terms(formula), predictors = name,
            responses = character())
}

#' @exportS3Method emmeans::emm_basis
emm_basis.ate <- function(object, trms, xlev, grid, ...) {
  warn_of_wald(object, "emmeans")
  arms <- object$arms
  list(X = 1 * outer(as.character(grid[[grid_name(object)]]), arms$arm, `==`), bhat = arms$mean,
       nbasis = matrix(NA), V = object$arm.vcov, misc = list(),
       dfargs = list(effects = object$effects$df, units = arms$units,
                     exact = object$contrast == "difference"),
       # An effect has its own degrees of freedom; anything else gets the fewest that could apply.
       dffun = function(k, dfargs) {
         used <- which(abs(k) > 1e-12)
         effect <- dfargs$exact && length(used) == 2 && used[1] == 1 && abs(sum(k)) < 1e-12
         if (effect) dfargs$effects[used[2] - 1] else min(dfargs$effects, dfargs$units[used] - 1)
       })
}

# nolint end

refuse_vcov <- function() {
  fail("The standard errors follow from the design, so `vcov` is not supported.")
}

# The effects that are `known`, on the scale of their tests, for a package that tests against 0.
for_wald_tests <- function(fit, package) {
  for (cause in effect_kind(fit)$too.weak) {
    fail(cause, " for ", package, "'s Wald tests. Use tidy(fit, adjust = ).")
  }
  warn_of_wald(fit, package)
  tested <- on_test_scale(fit)
  scales <- scales_of(fit)
  links <- ifelse(scales == "difference", "", ifelse(scales == "win_probability", "logit.", "log."))
  names <- paste0(links, names(coef(fit)))
  known <- is.finite(tested$value) & !is.na(fit$effects$std.error)
  list(value = stats::setNames(tested$value, names)[known], known = known,
       covariance = square(tested$covariance, names)[known, known, drop = FALSE])
}

warn_of_wald <- function(fit, package) {
  linked <- function(limits) by_scale(scales_of(fit), "link", as.matrix(limits))
  wald <- linked(limits_within(fit, stats::qt((1 + fit$conf.level) / 2, fit$effects$df)))
  gaps <- abs(linked(fit$effects[c("conf.low", "conf.high")]) - wald) / (wald[, 2] - wald[, 1])
  scored <- any(methods_of(fit) == "score" & !is.na(fit$effects$df) & !(gaps < 0.1) %in% TRUE)
  if (!scored && !any(has_own_shape(fit))) return()
  warning(if (scored) "An arm has few events" else "These effects have intervals of their own",
          ", so the Wald intervals of ", package, " may be too short. tidy(fit, adjust = ) and ",
          "compare_arms() give ", if (scored) "score intervals." else "the right ones.",
          call. = FALSE)
}

grid_name <- function(fit) if (fit$treatment == make.names(fit$treatment)) fit$treatment else "arm"
