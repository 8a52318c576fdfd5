package io.github.crossestimation.checks;

/** A way in which a covariate gives away the treatment or the outcome. */
enum Leak {
  FIXED_BY_TREATMENT(true, "is fixed by the treatment"),
  MEASURED_BY_ARM(
      true,
      "is missing in the whole of an arm, so whether it has a value is fixed by the treatment"),
  EQUALS_OUTCOME(true, "equals the outcome"),
  RECODES_OUTCOME(true, "equals the outcome, but for its coding or scale"),
  TELLS_ARMS_APART(
      false,
      "tells the arms apart as no chance assignment would, as a row number does in a file sorted by"
          + " arm"),
  PREDICTS_OUTCOME(false, "predicts the outcome almost exactly");

  /** With fewer units than these, a real covariate may match by chance. */
  static final int FEWEST_UNITS = 24;

  static final int FEWEST_IN_MINORITY = 5;

  /** A covariate's squared correlation with the outcome, and with the arms, that is suspect. */
  static final double NEARLY_OUTCOME = 0.995;

  static final double NEARLY_ARM = 0.75;

  private final boolean certain;
  private final String fault;

  Leak(boolean certain, String fault) {
    this.certain = certain;
    this.fault = fault;
  }

  static boolean isBeyondChance(long units, long minority) {
    return units >= FEWEST_UNITS && minority >= FEWEST_IN_MINORITY;
  }

  /** Throws if it is certain, and otherwise gives a warning. */
  String report(String covariate) {
    String found = "Covariate `" + covariate + "` " + fault + ". ";
    if (certain) {
      throw new IllegalArgumentException(
          found + "Covariates must be measured before treatment; leave it out.");
    }
    return found
        + "Unless it was fixed before treatment was assigned, it biases the estimate; leave it"
        + " out.";
  }
}
