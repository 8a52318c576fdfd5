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

published <- function() {
  set.seed(1)
  cgd <- ate(ratio_of(status, tstop - tstart) ~ treat, survival::cgd, clusters = ~ id,
             contrast = "ratio")
  colon <- droplevels(subset(survival::colon, etype == 2 & rx != "Lev"))
  colon$months <- ceiling(colon$time * 12 / 365.25)
  lived <- ate(restricted_mean(Surv(months, status), 60) ~ rx, colon,
               ~ age + sex + obstruct + perfor + adhere + nodes + differ + extent + surg)
  rbind(if (have_trials()) suppressMessages(from_files()),
        beside("cgd", "rate ratio", coef(cgd), 0.3491, "the data's totals"),
        beside("colon", c("months gained", "from", "to", "adjusted", "its SE"),
               c(lived$unadjusted[c(2, 7, 8)], lived$effects[2:3]), c(3.6, 0.61, 6.6, 3.22, 1.43),
               "published"))
}
