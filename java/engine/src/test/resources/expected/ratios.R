# Ratio metrics and the effect on compliers, by the delta method and by Fieller's.

# Learners predict the top less a multiple of the bottom, and the bottom.
two_columns <- function(d, top, bottom, multiples, adjusted) {
  below <- column(d, bottom, adjusted)
  rest <- column(d, top - multiples[d$arm + 1] * bottom, adjusted)
  list(top = rest + weigh(d, below, multiples), bottom = below)
}

ratio_metric <- function(d, arm, adjusted, scale = scales$difference, bottom = d$sessions,
                         widen = rep(1, max(d$arm) + 1), ...) {
  whole <- if (d$pooled[1]) d else transform(d, stratum = block)
  plain <- vapply(0:max(d$arm), function(own) {
    arm_mean(whole, column(d, d$orders), own)$estimate /
      arm_mean(whole, column(d, bottom), own)$estimate
  }, 0)
  parts <- two_columns(d, d$orders, bottom, plain, adjusted)
  terms <- 0
  estimate <- 0
  for (own in c(0, arm)) {
    means <- vapply(parts, function(part) arm_mean(d, part, own, arm)$estimate, 0)
    ratio <- means[[1]] / means[[2]]
    sign <- only(d, own) * versus(d, arm)
    terms <- terms + weigh(d, parts$top - ratio * parts$bottom,
                           sign * sqrt(widen) * scale$slope(ratio) / means[[2]])
    estimate <- estimate + sum(sign) * scale$link(ratio)
  }
  wald(modifyList(linear(d, terms, c(0, arm), ...), list(estimate = estimate)), scale)
}
expect_designs("ratio metric", ratio_metric, setdiff(rownames(designs), "lopsided pairs"))
expect_designs("lift", function(...) ratio_metric(..., scale = scales$lift), "three arms")

# A denominator that few rows hold has the relative error e. The arm's variance is then divided by
# 1 - e, and its degrees of freedom by 1 + n e^2.
d <- rows_of("simple")
e <- c(tapply(d$views, d$arm, function(views) sd(views) / mean(views) / sqrt(length(views))))
stopifnot(e > 0.12)
expect("leverage", ratio_metric(d, 1, FALSE, bottom = d$views, widen = 1 / (1 - e),
                                freedom = 1 / (1 + c(table(d$arm)) * e^2)))

compliers <- function(d, adjusted, took = d$took) {
  whole <- if (d$pooled[1]) d else transform(d, stratum = block)
  first <- difference(whole, column(d, took), shares = FALSE)
  shrunk <- difference(whole, column(d, d$y))$estimate * first$estimate /
    (first$estimate^2 + first$variance)
  parts <- two_columns(d, d$y, took, rep(shrunk, 2), adjusted)
  stage <- difference(d, parts$bottom)$estimate
  estimate <- difference(d, parts$top)$estimate / stage
  found <- difference(d, (parts$top - estimate * parts$bottom) / stage)
  of <- function(column) difference(d, column, shares = found$shares)
  list(effect = modifyList(found, list(estimate = estimate)), first = of(parts$bottom),
       outcome = of(parts$top),
       # Anderson and Rubin's test is the t test of the outcome less a multiple of take-up.
       statistic = function(null) sign(stage) * wald(of(parts$top - null * parts$bottom))[3])
}
two_arms <- setdiff(rownames(designs)[designs$arms == 2], "lopsided pairs")
expect_designs("compliers", function(d, arm, adjusted) {
  found <- compliers(d, adjusted)
  limits <- invert(found$statistic, found$effect, qt(0.975, found$effect$df), 50)
  c(figures(found$effect, found$statistic(0), limits), wald(found$first), wald(found$outcome))
}, two_arms)

found <- compliers(d, FALSE)
peer <- estimatr::iv_robust(y ~ took | arm, d)
agree(wald(found$effect)[1:3], of_estimatr(peer)[1:3])
expect("compliers by Wald", wald(found$effect))
expect("strength", wald(found$first)[3]^2)
expect("compliers against a margin", found$statistic(0.4),
       pt(found$statistic(0.4), found$effect$df, lower.tail = FALSE),
       invert(found$statistic, found$effect, qt(0.95, found$effect$df), 50)[1], Inf)
weak <- compliers(d, FALSE, d$barely)
stopifnot(abs(wald(weak$first)[3]) < 1.9)
expect("weak first stage", figures(weak$effect, weak$statistic(0), c(-Inf, Inf)))
expect("weak side", pt(min(abs(weak$statistic(0)), abs(wald(weak$first)[3])), weak$effect$df,
                       lower.tail = weak$statistic(0) < 0))
