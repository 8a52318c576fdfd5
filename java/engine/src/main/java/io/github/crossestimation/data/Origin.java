package io.github.crossestimation.data;

import org.jspecify.annotations.Nullable;

/**
 * What a design remembers of where it came from; null where there is no such thing.
 *
 * @param rowNumbers from 1, in the user's data
 * @param samplingGroups those of a design whose blocks and clusters were forgotten
 * @param assigned by block of the whole trial and arm, the units that were assigned, if some of
 *     them have no outcome
 * @param spanningClusters each row's cluster in the whole trial, if some lie in several arms or
 *     blocks
 */
record Origin(
    int @Nullable [] rowNumbers,
    @Nullable TrialIndices indicesInTrial,
    int @Nullable [] samplingGroups,
    long @Nullable [][] assigned,
    int @Nullable [] spanningClusters) {
  static final Origin NONE = new Origin(null, null);

  Origin(int @Nullable [] rowNumbers, @Nullable TrialIndices indicesInTrial) {
    this(rowNumbers, indicesInTrial, null, null, null);
  }
}
