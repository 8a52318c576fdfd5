# Real trials, which are not part of this repository: vignettes/benchmarks.md gives their sources.
# Set CROSSESTIMATION_DATA to the folder of their .csv.gz files.
# Take covariates from these lists only: the files also hold post-treatment columns.

trials <- list(
  gss_welfare = list(
    outcome = "too_much", treatment = "welfare", control = 0, blocks = "year",
    covariates = c("age", "polviews", "income", "educ", "marital", "sex", "race", "reg16", "year")
  ),
  actg175 = list(
    outcome = "cd420", treatment = "arms", control = 0, blocks = "strat",
    covariates = c("age", "wtkg", "hemo", "homo", "drugs", "karnof", "oprior", "z30", "zprior",
                   "preanti", "race", "gender", "str2", "strat", "symptom", "cd40", "cd80")
  ),
  opt = list(
    outcome = "V5.PD.avg", treatment = "Group", control = "C", blocks = "Clinic",
    covariates = c("Age", "Black", "White", "Nat.Am", "Asian", "Hisp", "Education",
                   "Hypertension", "Diabetes", "BL.Diab.Type", "BMI", "Use.Tob", "BL.Cig.Day",
                   "Use.Alc", "BL.Drks.Day", "Drug.Add", "Prev.preg", "N.prev.preg", "Live.PTB",
                   "Any.stillbirth", "Spont.ab", "Induced.ab", "Any.live.ptb.sb.sp.ab.in.ab",
                   "N.living.kids", "N.qualifying.teeth", "BL.GE", "BL..BOP", "BL.PD.avg",
                   "BL..PD.4", "BL..PD.5", "BL.CAL.avg", "BL..CAL.2", "BL..CAL.3", "BL.Calc.I",
                   "BL.Pl.I", "BL.Anti.inf", "BL.Cortico", "BL.Antibio", "BL.Bac.vag")
  ),
  schoolrct = list(
    outcome = "outcome.test.score", treatment = "treatment", control = 0, clusters = "school",
    covariates = c("is.female", "mother.attended.secondary.school",
                   "father.attened.secondary.school", "failed.at.least.one.school.year",
                   "family.receives.cash.transfer", "has.computer.with.internet.at.home",
                   "is.unemployed", "has.some.form.of.income",
                   "saves.money.for.future.purchases", "intention.to.save.index",
                   "makes.list.of.expenses.every.month", "negotiates.prices.or.payment.methods",
                   "financial.autonomy.index")
  ),
  social_pressure = list(
    outcome = "primary2006", treatment = "messages", control = "Control", clusters = "household",
    covariates = c("sex", "yearofbirth", "primary2004", "hhsize")
  )
)

have_trials <- function() {
  found <- all(file.exists(trial_file(names(trials))))
  if (!found) message("Skipped the real trials: set CROSSESTIMATION_DATA to their folder.")
  found
}

trial_file <- function(name) file.path(Sys.getenv("CROSSESTIMATION_DATA"), paste0(name, ".csv.gz"))

# A trial's roles, and its data frame.
read_trial <- function(name) c(trials[[name]], list(data = read.csv(trial_file(name))))

two_arms <- function(trial) {
  arm <- trial$data[[trial$treatment]]
  trial$data <- trial$data[arm %in% c(trial$control, sort(setdiff(arm, trial$control))[1]), ]
  trial
}

analyse <- function(trial, ...) {
  formula_of <- function(names) if (length(names)) reformulate(names)
  suppressMessages(ate(reformulate(trial$treatment, trial$outcome), trial$data,
                       formula_of(trial$covariates), blocks = formula_of(trial$blocks),
                       clusters = formula_of(trial$clusters), control = trial$control, ...))
}
