package io.github.crossestimation.pipeline;

import io.github.crossestimation.run.Workers;
import io.github.crossestimation.trial.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The outcomes that are about the same rows or cells, and so share their folds and cross-products.
 * It runs a stage for each of them, and a refusal then says which it is about.
 *
 * @param outcomes their places among the input's
 * @param scope their rows or cells
 */
record Cohort(Input input, int[] outcomes, int[] scope, Workers workers) {
  static List<Cohort> of(Input input, Workers workers) {
    int count = input.outcomes().size();
    List<int[]> scopes = IntStream.range(0, count).mapToObj(input::scopeOf).toList();
    List<Cohort> cohorts = new ArrayList<>();
    BitSet placed = new BitSet();
    for (int first = 0; first < count; first = placed.nextClearBit(first)) {
      int[] scope = scopes.get(first);
      int[] outcomes =
          IntStream.range(first, count).filter(k -> Arrays.equals(scopes.get(k), scope)).toArray();
      Workers share =
          workers.span((double) placed.cardinality() / count, (double) outcomes.length / count);
      cohorts.add(new Cohort(input, outcomes, scope, share));
      Arrays.stream(outcomes).forEach(placed::set);
    }
    return cohorts;
  }

  int size() {
    return outcomes.length;
  }

  /** Makes every outcome's source, each of which enrols its columns before any is fitted. */
  List<Source> open() {
    IntFunction<Source> sources = named(0, () -> input.open(scope, workers));
    return inTurn(k -> sources.apply(outcomes[k]));
  }

  /** Checks one outcome, and describes its analysis. */
  Analysis describe(int k, Source source, Options options) {
    Notes notes = new Notes();
    TrialDescription trial = source.describe(options.learner(), notes);
    return new Analysis(input, input.outcomes().get(outcomes[k]), options, trial, notes);
  }

  <T> List<T> inTurn(IntFunction<T> stage) {
    return IntStream.range(0, size()).mapToObj(k -> named(k, () -> stage.apply(k))).toList();
  }

  /** The first outcome does the work that they share, on all threads, and the rest run at once. */
  <T> List<T> together(IntFunction<T> stage) {
    List<T> values = new ArrayList<>(Collections.nCopies(size(), named(0, () -> stage.apply(0))));
    workers.forEach(size() - 1, k -> values.set(k + 1, named(k + 1, () -> stage.apply(k + 1))));
    return values;
  }

  /**
   * Runs one stage in turn and the next at once, for the outcomes that are wanted. Only as many of
   * the first stage's values are held as there are threads.
   */
  <T> void inWaves(IntPredicate wanted, IntFunction<T> first, BiConsumer<T, Integer> second) {
    int[] places = IntStream.range(0, size()).filter(wanted).toArray();
    for (int from = 0; from < places.length; from += workers.threads()) {
      int[] wave =
          Arrays.copyOfRange(places, from, Math.min(places.length, from + workers.threads()));
      List<T> values = Arrays.stream(wave).mapToObj(k -> named(k, () -> first.apply(k))).toList();
      workers.forEach(
          wave.length,
          m ->
              named(
                  wave[m],
                  () -> {
                    second.accept(values.get(m), wave[m]);
                    return true;
                  }));
    }
  }

  private <T> T named(int k, Supplier<T> work) {
    return Notes.naming(input.outcomes(), outcomes[k], work);
  }
}
