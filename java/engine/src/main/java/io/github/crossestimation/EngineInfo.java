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
 * @param kernel what computes the matrix products of large problems: "jblas" or "java"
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

  /**
   * How the engine runs under the kernel that the system property {@code crossestimation.kernel}
   * asks for.
   */
  public static EngineInfo current() {
    Kernels.Choice choice = Kernels.forLargeProblems(KernelUse.current().wish());
    return new EngineInfo(
        Version.CURRENT,
        Runtime.version().toString(),
        Heap.megabytes(),
        Workers.cores(),
        choice.name(),
        choice.reason());
  }
}
