package io.github.crossestimation.run;

/** The engine's version, which results record. */
public final class Version {
  public static final String CURRENT = "2.3.0";

  private Version() {}
}
