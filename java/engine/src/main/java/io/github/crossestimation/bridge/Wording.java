package io.github.crossestimation.bridge;

import java.util.ArrayList;
import java.util.List;

/** Puts the engine's messages, which name Java's methods, in the words of R's functions. */
final class Wording {
  /** Each phrase, and then what R calls the same thing. A longer one comes before its parts. */
  static final String[][] PHRASES = {
    {"each from withOutcome()", "as in cbind(week1, week2)"},
    {
      ", and analyse an Outcome.ratio() of the first two",
      ": ate(ratio_of(total, count) ~ arm, totals, covariates)"
    },
    {"withMissingModelled()", "`missing = \"model\"`"},
    {"withDropoutModelled()", "`missing = \"dropout\"`"},
    {"withDelta()", "`delta`"},
    {"through withBlocks()", "as `blocks`"},
    {"withIds()", "`id`"},
    {"withVisits()", "`visit`"},
    {"use TrialAggregates", "use trial_aggregates()"},
    {"withClusters()", "`clusters`"},
    {"withWeights()", "`weights`"},
    {"withSubgroups()", "`subgroups`"},
    {"withLambda()", "`lambda`"},
    {"RandomizationTest.test()", "randomization_test()"},
    {"AaTest.run()", "aa_test()"},
    {"withRowValues()", "`keep = TRUE`"},
    {"Learner.none()", "\"none\""},
    {"LeastSquares.separate()", "\"ols\""},
    {"Lasso.joint()", "\"lasso\""},
    {"Ridge.joint()", "\"ridge\""},
    {"Stepwise.withDefaults()", "\"stepwise\""},
    {"Logistic.withDefaults()", "\"logistic\""},
    {"Contrast.RATIO is", "The contrast \"ratio\" is"},
    {"Contrast.LIFT is", "The contrast \"lift\" is"},
    {"Contrast.ODDS_RATIO is", "The contrast \"odds_ratio\" is"},
    {"Contrast.ODDS_RATIO", "\"odds_ratio\""},
    {"Contrast.DIFFERENCE", "the contrast \"difference\""},
    {"Multiplicity.MAX_T", "\"max_t\""},
    {"Multiplicity.HOLM", "\"holm\""},
    {"LassoMeasure.MSE", "\"mse\""},
    {"LassoMeasure.MAE", "\"mae\""}
  };

  private Wording() {}

  static String inR(String message) {
    String said = message;
    for (String[] phrase : PHRASES) {
      said = said.replace(phrase[0], phrase[1]);
    }
    return said;
  }

  static List<String> inR(List<String> messages) {
    List<String> said = new ArrayList<>();
    for (String message : messages) {
      said.add(inR(message));
    }
    return said;
  }
}
