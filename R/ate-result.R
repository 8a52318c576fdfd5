# Makes the result of ate() from the engine's reply, and finds things in it.

# `asked` holds what R knows of the call, by the names of the result's fields.
new_ate <- function(reply, asked) {
  joint <- reply_fields(reply, "joint")
  rows <- reply_table(reply, "rows")
  several <- length(joint$outcome) > 1
  if (length(asked$outcome) == 1) joint$outcome[] <- rows$outcome <- asked$outcome
  terms <- if (length(asked$take.up)) {
    rep(asked$take.up, nrow(rows))
  } else {
    paste0(if (is.null(asked$factors)) asked$treatment, rows$comparison)
  }
  places <- c("outcome", "subgroup")
  by_term <- function(name, columns = places) {
    list2DF(c(list(term = terms), reply_table(reply, name), rows[columns]))
  }
  effects <- by_term("effects", -1)
  arms <- reply_table(reply, "arms")
  count <- nrow(arms) / length(joint$outcome)
  if (several) arms[places] <- lapply(joint[places], rep, each = count)
  arms$events <- nan_as_na(reply$events)
  fit <- c(
    list(effects = effects, unadjusted = by_term("unadjusted", -1),
         vcov = square(reply$vcov, full_names(effects)),
         gain = by_term("gain", if (several) places),
         arms = arms, arm.vcov = square(reply$arm.vcov, full_names(arms, "arm"))),
    learner_tables(reply, asked$outcome),
    list(balance = matrix(reply[["balance"]], ncol = count - 1, byrow = TRUE, dimnames = list(
      reply$balance.columns, paste0(asked$treatment, arms$arm[2:count])
    ))),
    asked[c("outcome", "treatment")], list(control = c(asked[["control"]], arms$arm[1])[1]),
    asked[c("contrast", "conf.level")], reply_fields(reply, "runs")[c("design", "learner")],
    asked["cross_fit"], reply_fields(reply, "runs")[c("folds", "repeats")],
    list(seed = reply$seed, dropped = asked$dropped, notes = c(reply$notes, reply$warnings),
         version = reply$version, kernel = kernel_of(reply)),
    Filter(length, asked[c("event", "take.up", "taken", "factors", "subgroups", "weighted.by",
                           "modelled", "dropout", "target", "delta")])
  )
  if (length(asked$take.up)) {
    fit <- c(fit, complier_tables(reply, by_term, paste0(asked$treatment, rows$comparison)))
  }
  fit$shift <- by_outcome_table(reply, "shift", asked$outcome)
  fit$shift$beyond.chance <- fit$shift$beyond.chance == 1
  fit <- structure(fit, class = "ate", joint = joint, methods = reply$methods,
                   size = c(rows = reply$rows, units = reply$units), shares = reply$shares == 1,
                   key = asked[["key"]], glossary = if (length(asked$glossary)) asked$glossary)
  tests <- interactions_by_group(reply$interactions, joint)
  method <- list(method = reply$methods)
  fit$effects <- list2DF(c(effects, arm_columns(fit, "mean", tests), method))
  plain <- arm_columns(fit, "unadjusted.mean", if (!is_adjusted(fit)) tests)
  fit$unadjusted <- list2DF(c(fit$unadjusted, plain, method))
  # It is then of the complete cases, and not of the arms' rows.
  if (length(fit$modelled)) fit$unadjusted[c("n.treated", "n.control")] <- NA_real_
  fit
}

# The engine tests each variable of subgroups once for each outcome.
interactions_by_group <- function(p.values, joint) {
  tests <- paste(match(joint$outcome, joint$outcome), joint$variable)
  nan_as_na(p.values)[match(tests, unique(tests[nzchar(joint$variable)]))]
}

by_outcome_table <- function(reply, name, outcomes) {
  table <- reply_table(reply, name)
  if (length(outcomes) > 1) table$outcome <- rep(outcomes, reply[[paste0("counts:", name)]])
  table
}

learner_tables <- function(reply, outcomes) {
  placed <- function(name) by_outcome_table(reply, name, outcomes)
  curves <- placed("curves")
  of_points <- function(names) lapply(curves[intersect(names, names(curves))], rep, curves$points)
  chosen <- sequence(curves$points) == rep(curves$chosen, curves$points)
  list(members = placed("members"), importance = placed("importance"),
       tuning = list2DF(c(of_points(c("model", "parameter")), reply_table(reply, "tuning"),
                          list(chosen = chosen), of_points("outcome"))))
}

# The engine's NaN means that there is no such value.
nan_as_na <- function(values) if (anyNA(values)) replace(values, is.na(values), NA) else values

# The reply's fields named "table:column".
reply_fields <- function(reply, table) {
  prefix <- paste0(table, ":")
  columns <- lapply(reply[startsWith(names(reply), prefix)], nan_as_na)
  stats::setNames(columns, substring(names(columns), nchar(prefix) + 1))
}

reply_table <- function(reply, table) list2DF(reply_fields(reply, table))

square <- function(values, names) {
  matrix(nan_as_na(values), length(names), dimnames = list(names, names))
}

# A name for each row of a table, with its outcome and its subgroup where there are several.
full_names <- function(table, column = "term") {
  varying <- Filter(varies, as.list(table)[intersect(c("outcome", "subgroup"), names(table))])
  do.call(paste, c(unname(varying), list(table[[column]], sep = ":")))
}

varies <- function(values) any(values != values[1])

# With the columns that a result of an earlier version lacks.
effects_of <- function(x) {
  effects <- x$effects
  if (is.null(effects$outcome)) effects[c("outcome", "subgroup")] <- list(x$outcome, "overall")
  effects$scale <- scales_of(x)
  if (is.null(effects$n.treated) && inherits(x, "ate")) {
    effects <- list2DF(c(effects, arm_columns(x, "mean")))
  }
  if (is.null(effects$n.treated)) effects <- without_arms(effects, methods_of(x))
  effects$method <- methods_of(x)
  effects
}

# The columns that describe an effect's two arms, and its subgroup's `interactions`. `value` names
# the column of the arms' values.
arm_columns <- function(x, value, interactions = NULL) {
  count <- length(arms_of(x))
  group <- rep(seq_len(count_groups(x)), each = count - 1)
  control <- if (is.null(x$factors)) (group - 1) * count + 1 else NA * group
  figures <- lapply(c(n = "n", events = "events", mean = value), function(name) {
    values <- if (is.null(x$arms[[name]])) NA_real_ else x$arms[[name]]
    list(treated = values[control + seq_len(count - 1)], control = values[control])
  })
  c(unlist(figures, recursive = FALSE), list(p.interaction = c(interactions, NA_real_)[group]))
}

# Every table of effects has the same columns, so that rbind() can join them.
without_arms <- function(effects, methods) {
  sides <- paste0(rep(c("n", "events", "mean"), each = 2), c(".treated", ".control"))
  replace(replace(effects, c(sides, "p.interaction"), NA_real_), "method", list(methods))
}

# Whether arms are compared with the control in different blocks, for any outcome or subgroup. A
# result saved before version 2.2.0 tells that only in its notes, and only of the whole trial.
has_incomplete_blocks <- function(x) {
  flags <- attr(x, "joint")$incomplete.blocks
  if (is.null(flags)) flags <- grepl("over other blocks than the control's", x$notes, fixed = TRUE)
  any(flags == 1)
}

arms_of <- function(x) x$arms$arm[seq_len(nrow(x$arms) / count_groups(x))]

count_groups <- function(x) max(1, length(attr(x, "joint")$outcome))

size_of <- function(x) {
  size <- attr(x, "size")
  if (is.null(size)) c(rows = sum(x$arms$n), units = sum(x$arms$units)) else size
}
