package io.github.crossestimation;

import io.github.crossestimation.run.Internal;
import java.util.List;

/**
 * A two-arm difference with a normal interval, as the 2017 R package reports it.
 *
 * @param notes what the analysis did that was not asked for
 * @param warnings what may make the result less than it seems
 */
public record ClassicEstimate(
    double tau,
    double variance,
    double low,
    double high,
    List<String> notes,
    List<String> warnings) {
  @Internal
  public ClassicEstimate {
    notes = List.copyOf(notes);
    warnings = List.copyOf(warnings);
  }
}
