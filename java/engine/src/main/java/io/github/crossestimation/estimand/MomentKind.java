package io.github.crossestimation.estimand;

import java.util.stream.Stream;

/**
 * A kind of outcome whose recorded columns are all that it needs, so that a summary can hold it.
 *
 * @param name what a stored summary calls it, which must never change
 */
public record MomentKind(String name, int columnCount, Metric metric, Estimand estimand) {
  public static final MomentKind MEAN = new MomentKind("mean", 1, new Mean(), new Mean());
  public static final MomentKind RATIO = new MomentKind("ratio", 2, new Ratio(), new Ratio());

  /** The kind that a stored summary names. */
  public static MomentKind named(String name) {
    return Stream.of(MEAN, RATIO)
        .filter(kind -> kind.name.equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The summary has an outcome of the kind \""
                        + name
                        + "\", which this release does not know. Update crossEstimation."));
  }
}
