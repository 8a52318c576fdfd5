package io.github.crossestimation.trees;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The covariates binned once, without looking at the outcome, for every tree to share. */
public final class Bins {
  final int rows;
  final BinnedColumn[] columns;

  /**
   * The columns held as bytes, and empty for the others; with their bin counts, one step nearer.
   */
  final byte[][] bytes;

  final int[] binCounts;
  final int mostLevels;
  final boolean anyScattered;
  private final int[] sources;
  private final int covariates;

  /** {@code blocks}, unless empty, gives the trees each row's block as one more category. */
  public Bins(Covariates data, int[] blocks, Workers workers) {
    rows = data.rows();
    covariates = data.columns().size();
    List<Column> inputs = new ArrayList<>();
    List<Integer> origins = new ArrayList<>();
    List<Column.Numeric> features = data.features().columns();
    int[] sourceOfFeature = data.features().sources();
    for (int f = 0; f < features.size(); f++) {
      int source = sourceOfFeature[f];
      boolean numeric = data.columns().get(source) instanceof Column.Numeric;
      if (numeric || f == 0 || sourceOfFeature[f - 1] != source) {
        inputs.add(numeric ? features.get(f) : data.columns().get(source));
        origins.add(source);
      }
    }
    sources = origins.stream().mapToInt(Integer::intValue).toArray();
    BinnedColumn[] binned = new BinnedColumn[inputs.size() + (blocks.length > 0 ? 1 : 0)];
    workers.forEach(
        inputs.size(),
        j ->
            binned[j] =
                inputs.get(j) instanceof Column.Numeric numeric
                    ? BinnedColumn.of(numeric)
                    : BinnedColumn.of((Column.Categorical) inputs.get(j)));
    if (blocks.length > 0) {
      binned[inputs.size()] = new BinnedColumn.Levels(blocks, Groups.countOf(blocks));
    }
    columns = binned;
    bytes =
        Arrays.stream(binned)
            .map(column -> column instanceof BinnedColumn.Bytes dense ? dense.bins() : new byte[0])
            .toArray(byte[][]::new);
    binCounts =
        Arrays.stream(binned)
            .mapToInt(
                column -> column instanceof BinnedColumn.Bytes dense ? dense.edges().count() : 0)
            .toArray();
    mostLevels =
        Arrays.stream(columns)
            .mapToInt(column -> column instanceof BinnedColumn.Levels levels ? levels.count() : 0)
            .max()
            .orElse(0);
    anyScattered =
        Arrays.stream(columns).anyMatch(column -> column instanceof BinnedColumn.Scattered);
  }

  public int width() {
    return columns.length;
  }

  /** Adds up figures by binned column into figures by covariate. */
  double[] byCovariate(double[] byColumn) {
    double[] sums = new double[covariates];
    for (int j = 0; j < sources.length; j++) {
      sums[sources[j]] += byColumn[j];
    }
    return sums;
  }
}
