package io.github.crossestimation.run;

/** The data cannot give an estimate. That stops a whole trial, but only blanks a subgroup. */
public final class Inestimable extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private final String reason;

  private final boolean undefined;

  public Inestimable(String reason, String advice) {
    this(reason, advice, false);
  }

  private Inestimable(String reason, String advice, boolean undefined) {
    super(reason + " " + advice);
    this.reason = reason;
    this.undefined = undefined;
  }

  /**
   * A refusal for a ratio that the data leave undefined. It does not stop a trial's other outcomes.
   */
  public static Inestimable undefined(String reason, String advice) {
    return new Inestimable(reason, advice, true);
  }

  public boolean isUndefined() {
    return undefined;
  }

  /** The message without its advice, which is for a whole trial. */
  public String reason() {
    return reason;
  }
}
