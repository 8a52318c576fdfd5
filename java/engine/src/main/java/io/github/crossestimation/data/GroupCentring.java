package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Subtracts from columns the mean of each row's group. */
@Internal
public final class GroupCentring {
  private final int[] groupOfRow;
  private final Groups groups;

  public GroupCentring(int[] groupOfRow) {
    this.groupOfRow = groupOfRow;
    groups = Groups.of(groupOfRow, Groups.countOf(groupOfRow));
  }

  public int groups() {
    return (int) IntStream.range(0, groups.count()).filter(group -> groups.size(group) > 0).count();
  }

  public double[] centre(double[] values) {
    double[] centred = new double[values.length];
    int[] order = groups.order();
    for (int group = 0; group < groups.count(); group++) {
      int from = groups.starts()[group];
      int to = groups.starts()[group + 1];
      double sum = 0;
      for (int k = from; k < to; k++) {
        centred[order[k]] = values[order[k]] - values[order[from]];
        sum += centred[order[k]];
      }
      for (int k = from; k < to; k++) {
        centred[order[k]] -= sum / (to - from);
      }
    }
    return centred;
  }

  /** Centres rows that stand for these numbers of units, or for one each if that is null. */
  public double[] centre(double[] values, double @Nullable [] units) {
    double[] centred = centre(values);
    for (int group = 0; units != null && group < groups.count(); group++) {
      int[] rows = groups.members(group);
      double[] own = PlainArrays.pick(units, rows);
      double mean = Vectors.dot(own, PlainArrays.pick(centred, rows)) / Vectors.sum(own);
      Arrays.stream(rows).forEach(row -> centred[row] -= mean);
    }
    return centred;
  }

  /** A sparse column fills in over the groups that it touches, and stays zero in the others. */
  public Column.Numeric centre(Column.Numeric column) {
    double[] centred = centre(column.toArray());
    if (column instanceof Column.Dense || storedAfterCentring(column) > column.length() / 2) {
      return new Column.Dense(centred);
    }
    int[] rows = IntStream.range(0, centred.length).filter(i -> centred[i] != 0).toArray();
    return new Column.Sparse(
        centred.length, rows, Arrays.stream(rows).mapToDouble(i -> centred[i]).toArray());
  }

  /** How many values the centred column would hold. */
  public long storedAfterCentring(Column.Numeric column) {
    if (!(column instanceof Column.Sparse sparse)) {
      return column.length();
    }
    BitSet touched = new BitSet();
    for (int row : sparse.rows()) {
      touched.set(groupOfRow[row]);
    }
    return touched.stream().mapToLong(groups::size).sum();
  }
}
