package io.github.crossestimation.infer;

/**
 * Fieller's interval for the effect on compliers: the effects that a t test of the outcome less
 * that multiple of take-up does not reject (the test of Anderson and Rubin). If they are two rays,
 * it is the whole line.
 */
record Fieller(Wald wald, FirstStage stage) implements Pivot {
  @Override
  public String method() {
    return "fieller";
  }

  @Override
  public double df() {
    return wald.df();
  }

  @Override
  public double statistic(double nullValue) {
    if (nullValue == 0 || Double.isNaN(wald.value())) {
      return Math.copySign(1, stage.onTakeUp().estimate() + 0.0) * stage.onOutcome().statistic();
    }
    double gap = wald.value() - nullValue;
    double drift = gap * stage.noise();
    double error = wald.error();
    return gap / Math.sqrt(error * error + 2 * stage.correlation() * error * drift + drift * drift);
  }

  @Override
  public boolean followsCovariance() {
    return !stage.isWeak();
  }

  /** The effect's side is no surer than the sign of the first stage. */
  @Override
  public double directedStatistic(double nullValue) {
    double statistic = statistic(nullValue);
    return Math.copySign(Math.min(Math.abs(statistic), Math.sqrt(stage.strength())), statistic);
  }

  @Override
  public double limit(int side, double critical) {
    double square = critical * critical;
    double curvature = 1 - square * stage.noise() * stage.noise();
    if (!(curvature > 0)) {
      return side * Double.POSITIVE_INFINITY;
    }
    double lean = square * stage.correlation() * stage.noise();
    double half = Math.sqrt(lean * lean + curvature * square);
    double centre = Double.isNaN(wald.value()) ? 0 : wald.value();
    return centre + wald.error() * (side * half - lean) / curvature;
  }
}
