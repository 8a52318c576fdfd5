package io.github.crossestimation.learn;

import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Rng;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** What one call gives its learner: a seed, and the means to be cancelled. */
public final class Context {
  private final long seed;
  private final Workers workers;
  private final IdentityHashMap<Object, Map<Object, Object>> shared;

  private Context(long seed, Workers workers, IdentityHashMap<Object, Map<Object, Object>> shared) {
    this.seed = seed;
    this.workers = workers;
    this.shared = shared;
  }

  @Internal
  public static Context of(long seed, Workers workers) {
    return new Context(seed, workers, new IdentityHashMap<>());
  }

  /** The source of all the learner's randomness; it differs between repeats. */
  public long seed() {
    return seed;
  }

  /**
   * Ends the work if the analysis has been cancelled. A slow learner should call this often.
   *
   * @throws CancellationException if the calling thread is interrupted
   */
  public void stopIfCancelled() {
    workers.stopIfCancelled();
  }

  /** The context of one of several repeats or members. */
  @Internal
  public Context stage(int index, int stages) {
    return new Context(Rng.derive(seed, index), workers.stage(index, stages), shared);
  }

  /** The context of one of several outcomes. They have one seed, so none depends on the others. */
  @Internal
  public Context portion(int index, int portions) {
    return new Context(seed, workers.stage(index, portions), shared);
  }

  /** For work on the side, which reports no progress. */
  @Internal
  public Context silent() {
    return new Context(seed, workers.silent(), shared);
  }

  @Internal
  public Workers workers() {
    return workers;
  }

  /**
   * Work that does not depend on the folds, done once for all repeats and members. {@code input} is
   * all that it reads: the covariates for what outcomes may share, and otherwise the experiment.
   */
  @Internal
  public <T> T once(Object input, Object key, Class<T> type, Supplier<T> work) {
    Map<Object, Object> ofInput = shared.computeIfAbsent(input, unused -> new HashMap<>());
    Object known = ofInput.get(key);
    if (known == null) {
      known = work.get();
      ofInput.put(key, known);
    }
    return type.cast(known);
  }

  /** Work on some folds that a batch of outcomes shares. Only that for the latest folds is kept. */
  <T> T oncePerSplit(
      Experiment experiment, Folds folds, Object key, Class<T> type, Supplier<T> work) {
    if (experiment.batch().size() == 1) {
      return work.get();
    }
    Map<Object, Object> ofInput =
        shared.computeIfAbsent(experiment.covariates(), unused -> new HashMap<>());
    if (!(ofInput.get(key) instanceof OnSplit known
        && Arrays.equals(known.folds().ofRows(), folds.ofRows()))) {
      ofInput.remove(key);
      ofInput.put(key, new OnSplit(folds, work.get()));
    }
    return type.cast(((OnSplit) Objects.requireNonNull(ofInput.get(key))).value());
  }

  private record OnSplit(Folds folds, Object value) {}
}
