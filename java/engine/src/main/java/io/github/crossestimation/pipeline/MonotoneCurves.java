package io.github.crossestimation.pipeline;

import io.github.crossestimation.linalg.Isotonic;
import io.github.crossestimation.scores.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Moves each arm's adjusted curve to the nearest one that is monotone and lies between 0 and 1. The
 * true curve is such a one, so this brings it no further away (Westling, van der Laan and Carone
 * 2020), and the variances stay as they are.
 */
final class MonotoneCurves {
  private MonotoneCurves() {}

  /** The lists are by outcome, and a curve's horizons are in order among them. */
  static void enforce(List<Baseline> baselines, List<Repeats> repeats) {
    Map<String, List<Repeats>> curves = new HashMap<>();
    Set<String> falling = new HashSet<>();
    for (int k = 0; k < baselines.size(); k++) {
      OnCurve place = baselines.get(k).analysis().trial().curve();
      if (place != null) {
        curves
            .computeIfAbsent(place.point().curve(), unused -> new ArrayList<>())
            .add(repeats.get(k));
        if (!place.point().rises()) {
          falling.add(place.point().curve());
        }
      }
    }
    int slices = baselines.get(0).analysis().trial().slices().size();
    curves.forEach(
        (name, horizons) ->
            IntStream.range(0, slices)
                .forEach(slice -> enforce(horizons, slice, falling.contains(name) ? -1 : 1)));
  }

  /** A horizon that was not adjusted has arms of 0 or 1, or no estimate. */
  private static void enforce(List<Repeats> all, int slice, int sign) {
    List<Repeats> horizons = all.stream().filter(own -> !own.of(slice).isEmpty()).toList();
    if (horizons.isEmpty()) {
      return;
    }
    Keys keys = horizons.get(0).of(slice).get(0).joint().keys();
    double[][] moves = new double[horizons.size()][keys.size()];
    for (int entry = 0; entry < keys.size() && keys.key(entry).column() == 0; entry++) {
      int own = entry;
      double[] raw =
          horizons.stream()
              .mapToDouble(
                  at ->
                      sign
                          * at.of(slice).stream()
                              .mapToDouble(means -> means.joint().mean(own))
                              .average()
                              .orElseThrow())
              .toArray();
      double[] monotone = Isotonic.rising(raw);
      for (int k = 0; k < raw.length; k++) {
        moves[k][entry] = Math.max(0, Math.min(1, sign * monotone[k])) - sign * raw[k];
      }
    }
    IntStream.range(0, moves.length).forEach(k -> horizons.get(k).move(slice, moves[k]));
  }
}
