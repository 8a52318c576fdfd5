package io.github.crossestimation;

import io.github.crossestimation.linalg.Kernels;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.KernelUse;
import io.github.crossestimation.run.Version;
import io.github.crossestimation.run.Workers;

/**
 * How the engine runs in this JVM.
 *
 * @param kernel what computes large matrix products: "jblas" or "java"
 */
public record EngineInfo(
    String version,
    String javaVersion,
    long heapMegabytes,
    int cores,
    String kernel,
    String kernelReason) {

  @Internal
  public EngineInfo {}

  /** The first call loads jblas and times both kernels, which takes a moment. */
  public static EngineInfo current() {
    return current(Workers.cores());
  }

  /** The same, with any timing done on so many threads. */
  @Internal
  public static EngineInfo current(int threads) {
    Kernels.Choice choice = Kernels.forLargeProducts(KernelUse.current().wish(), threads);
    return new EngineInfo(
        Version.CURRENT,
        Runtime.version().toString(),
        Heap.megabytes(),
        Workers.cores(),
        choice.name(),
        choice.reason());
  }
}
