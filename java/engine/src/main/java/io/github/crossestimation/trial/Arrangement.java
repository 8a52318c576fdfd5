package io.github.crossestimation.trial;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Groups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A trial's rows in the order of their ids, so that their own order cannot matter. Where there are
 * visits, each unit's rows have become one.
 *
 * @param givenRows for each row, the place of one that it came from; null if nothing has moved
 * @param dropped the rows that had no id, or no visit
 */
record Arrangement(Trial trial, int @Nullable [] givenRows, DroppedRows dropped) {
  static Arrangement of(Trial given) {
    UnitKeys ids = given.ids();
    Factor visits = given.visits();
    if (ids == null) {
      if (visits != null) {
        throw new IllegalArgumentException("Visits need withIds(), to say whose they are.");
      }
      return new Arrangement(given, null, DroppedRows.NONE);
    }
    int[] ranks = ids.ranks().clone();
    List<String> lacking = new ArrayList<>();
    if (Arrays.stream(ranks).anyMatch(rank -> rank < 0)) {
      lacking.add("`" + ids.name() + "`");
    }
    if (visits != null && !visits.missingRows().isEmpty()) {
      lacking.add("`" + visits.name() + "`");
      visits.missingRows().stream().forEach(row -> ranks[row] = -1);
    }
    DroppedRows dropped =
        new DroppedRows(
            given.unitsByArm(IntStream.range(0, ranks.length).filter(row -> ranks[row] < 0)),
            lacking,
            given.frequencies() != null);
    Groups units = Groups.of(ranks, ranks.length).withoutEmpty();
    if (visits != null) {
      WideForm wide = new WideForm(given, ids, visits, units);
      return new Arrangement(wide.trial(), wide.firstRows(), dropped);
    }
    int[] order = units.order();
    for (int unit = 0; unit < units.count(); unit++) {
      if (units.size(unit) > 1) {
        int[] rows = units.members(unit);
        requireClusters(given, ids, rows);
        int[] sorted =
            Arrays.stream(rows).boxed().sorted(byContent(given)).mapToInt(row -> row).toArray();
        System.arraycopy(sorted, 0, order, units.starts()[unit], sorted.length);
      }
    }
    return new Arrangement(given.pick(order), order, dropped);
  }

  /** Refuses a unit with several rows, unless clusters allow for them. */
  private static void requireClusters(Trial trial, UnitKeys ids, int[] rows) {
    if (!trial.allocation().hasClusters()) {
      throw new IllegalArgumentException(
          "`"
              + ids.name()
              + "` holds "
              + ids.labels().apply(rows[0])
              + " in "
              + rows.length
              + " rows, but a unit can have only one. If they are its visits, use withVisits(). If"
              + " they all count toward one mean, or it had several arms, use withClusters()."
              + " Otherwise keep one row for each.");
    }
  }

  /** Orders one unit's rows by what they hold, and never by their place. */
  private static Comparator<Integer> byContent(Trial trial) {
    List<Factor> factors = new ArrayList<>(trial.allocation().labels());
    factors.addAll(trial.subgroups());
    List<Column> columns = new ArrayList<>(trial.covariates().columns());
    trial.numbers().forEach(values -> columns.add(new Column.Dense(values)));
    return (one, other) -> {
      int order = 0;
      for (int k = 0; order == 0 && k < factors.size(); k++) {
        order = factors.get(k).labelAt(one).compareTo(factors.get(k).labelAt(other));
      }
      for (int k = 0; order == 0 && k < columns.size(); k++) {
        order = Double.compare(columns.get(k).valueAt(one), columns.get(k).valueAt(other));
      }
      return order;
    };
  }
}
