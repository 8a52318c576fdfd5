# Whole analyses of real trials, each from one call, beside the values that others give for them.

beside <- function(trial, figure, ours, reference, source) {
  data.frame(trial, figure, ours = as.character(signif(unlist(ours), 5)),
             reference = as.character(reference), source)
}

from_files <- function() {
  read <- function(name) read.csv(trial_file(name))
  guan <- ate(turnout ~ contact | treat2, read("guan_green"), clusters = ~ dormid)
  rosen <- ate(Y_response ~ Z_hispanic * Z_good_grammar, read("rosen_factorial"),
               subgroups = ~ X_legislator_hispanic)
  indo <- ate(pancreatitis ~ indomethacin, read("indo"), subgroups = ~ pdstent)
  lift <- function(...) {
    users <- read("synthetic_users")
    fit <- ate(ratio_of(orders, sessions) ~ variant, users, contrast = "lift", ...)
    100 * tidy(fit)[c("estimate", "conf.low", "conf.high")]
  }
  adjusted <- lift(covariates = ~ orders_covariate + sessions_covariate)
  rbind(
    beside("guan_green", c("effect of assignment", "effect on compliers", "its SE"),
           c(guan$assigned$estimate, guan$effects[2:3]), c(0.13193, 0.1489, 0.02633),
           c("published", "published", "iv_robust")),
    beside("rosen_factorial", c("interaction", "its SE"), rosen$effects[3, 2:3], c(-0.2, 0.09603),
           "lm_robust"),
    beside("indo", paste(c("placebo", "indomethacin"), rep(c("%", "%, no stent"), each = 2)),
           100 * indo$arms$mean[1:4], c(round(100 * c(52 / 307, 27 / 295), 3), 20.6, 6.3),
           "published"),
    beside("synthetic_users", paste(rep(c("lift %", "adjusted lift %"), each = 3),
                                    c("", "from", "to")),
           c(lift(), adjusted), c(8.8, -0.89, 19, 12, 4.2, 21), "published")
  )
}

estimands_from_files <- function() {
  read <- function(name) read.csv(trial_file(name))
  xray <- ate(win_probability(xray) ~ arm, read("streptomycin"), ~ .)
  visits <- ate(cbind(week1, week2, week4, week6) ~ arm, read("antidepressant"), ~ baseline,
                missing = "dropout")
  bounds <- function(...) tidy(attrition_bounds(perceived ~ polarized, read("levendusky"), ...))
  rbind(
    beside("streptomycin", c("win probability", "its SE", "adjusted", "its SE"),
           c(xray$unadjusted[2:3], xray$effects[2:3]), c(0.748951, 0.046624, 0.769, 0.04),
           rep(c("pROC", "least squares"), each = 2)),
    beside("antidepressant", c("week 6", "its SE"), visits$effects[4, 2:3], c(-2.802, 1.114),
           "MMRM"),
    beside("levendusky", c("Manski's lower", "upper", "from", "to", "Lee's lower", "upper"),
           c(bounds(c(0, 6))[2:5], bounds()[2:3]),
           c(-1.539145, 1.709668, -1.669, 1.836, 0.075839, 0.162612),
           rep(c("published", "plain R"), c(4, 2)))
  )
}

published <- function() {
  set.seed(1)
  cgd <- ate(ratio_of(status, tstop - tstart) ~ treat, survival::cgd, clusters = ~ id,
             contrast = "ratio")
  colon <- droplevels(subset(survival::colon, etype == 2 & rx != "Lev"))
  colon$months <- ceiling(colon$time * 12 / 365.25)
  lived <- ate(restricted_mean(Surv(months, status), 60) ~ rx, colon,
               ~ age + sex + obstruct + perfor + adhere + nodes + differ + extent + surg)
  hazard <- ate(hazard_ratio(Surv(time, status)) ~ rx, colon, ~ age + node4 + extent + obstruct)
  logged <- function(table) c(log(table$estimate), table$std.error / table$estimate)
  rbind(if (have_trials()) suppressMessages(rbind(from_files(), estimands_from_files())),
        beside("colon", c("log hazard ratio", "its SE", "adjusted", "its SE"),
               c(logged(hazard$unadjusted), logged(hazard$effects)),
               c(-0.3728, 0.1191, -0.343, 0.113), rep(c("coxph", "least squares"), each = 2)),
        beside("cgd", "rate ratio", coef(cgd), 0.3491, "the data's totals"),
        beside("colon", c("months gained", "from", "to", "adjusted", "its SE"),
               c(lived$unadjusted[c(2, 7, 8)], lived$effects[2:3]), c(3.6, 0.61, 6.6, 3.22, 1.43),
               "published"))
}

# Five trials from their files to their main tables and figures, with nothing computed here.
whole_reports <- list(
  actg175 = function(trial = read.csv(trial_file("actg175"))) {
    trial$arm <- factor(trial$arms, 0:3, c("ZDV", "ZDV + ddI", "ZDV + ddC", "ddI"))
    fit <- function(formula) {
      ate(formula, trial, ~ age + wtkg + karnof + symptom + cd40 + cd80, blocks = ~ strat,
          id = ~ pidnum, seed = 1)
    }
    print(effect_table(fit(cbind(Progression = hazard_ratio(Surv(days, cens == 1)),
                                 CD4 = cd420) ~ arm)))
    plot(fit(survival_at(Surv(days, cens == 1), seq(0, 1000, 20)) ~ arm), "curves", xlab = "Days")
  },
  colon = function(trial = survival::colon[survival::colon$etype == 2, ]) {
    fit <- function(formula) {
      ate(formula, trial, ~ age + sex + obstruct + perfor + adhere + nodes + differ + extent + surg,
          id = ~ id, seed = 1)
    }
    print(effect_table(fit(cbind(Death = hazard_ratio(Surv(time, status)),
                                 "Five years" = survival_at(Surv(time, status), 1826),
                                 Median = quantile_of(Surv(time, status), 0.5)) ~ rx)))
    plot(fit(survival_at(Surv(time, status), seq(0, 2500, 50)) ~ rx), "curves", xlab = "Days")
  },
  indo = function(trial = read.csv(trial_file("indo"))) {
    trial$arm <- factor(trial$indomethacin, 0:1, c("Placebo", "Indomethacin"))
    fit <- function(contrast) {
      ate(pancreatitis ~ arm, trial, ~ age + risk + gender + sod + pep, blocks = ~ site, seed = 1,
          subgroups = ~ gender + sod + pdstent, contrast = contrast)
    }
    ratio <- fit("ratio")
    print(effect_table(list(Absolute = fit("difference"), Relative = ratio)))
    plot(ratio)
  },
  streptomycin = function(trial = read.csv(trial_file("streptomycin"))) {
    fit <- ate(cbind("X-ray" = win_probability(xray), Improved = xray >= 5, Died = xray == 1) ~ arm,
               trial, ~ ., seed = 1)
    print(effect_table(fit, unadjusted = TRUE))
    plot(fit)
  },
  antidepressant = function(trial = read.csv(trial_file("antidepressant"))) {
    fit <- ate(cbind(week1, week2, week4, week6) ~ arm, trial, ~ baseline, missing = "dropout",
               seed = 1)
    print(effect_table(fit, std.error = TRUE))
    plot(fit, "visits", ylab = "Change in depression")
    print(tipping_point(fit))
    plot(tipping_point(fit))
  }
)

reports <- function() {
  dir.create("build/results", showWarnings = FALSE, recursive = TRUE)
  withr::local_options(width = 160)
  for (name in if (have_trials()) names(whole_reports) else "colon") {
    cat("\n", name, "\n\n", sep = "")
    withr::with_png(sprintf("build/results/%s-%%d.png", name), whole_reports[[name]](), 7, 5, "in",
                    res = 110)
  }
  message("The figures are in build/results.")
}
