package io.github.crossestimation.run;

/** The data cannot give an estimate. That stops a whole trial, but only blanks a subgroup. */
public final class Inestimable extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private final String reason;

  public Inestimable(String reason, String advice) {
    super(reason + " " + advice);
    this.reason = reason;
  }

  /** The message without its advice, which is for a whole trial. */
  public String reason() {
    return reason;
  }
}
