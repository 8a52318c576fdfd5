package io.github.crossestimation.run;

import java.util.function.IntFunction;

/** A value that is refused in one row. A caller that knows the row by another name can say so. */
public final class BadRow extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final String fault;
  private final int rowNumber;
  private final String advice;

  /** {@code fault} is a clause such as "`y` is infinite", and rows are numbered from 1. */
  public BadRow(String fault, int rowNumber, String advice) {
    super(fault + " in row " + rowNumber + ". " + advice);
    this.fault = fault;
    this.rowNumber = rowNumber;
    this.advice = advice;
  }

  public static BadRow infinite(String called, int row) {
    return new BadRow(
        called + " is infinite", row + 1, "Correct the value, or mark it as missing.");
  }

  /** A copy of this refusal, with a phrase such as "for id 17" in place of the row's number. */
  public IllegalArgumentException placed(IntFunction<String> phraseOfRow) {
    return new IllegalArgumentException(
        fault + " " + phraseOfRow.apply(rowNumber - 1) + ". " + advice);
  }
}
