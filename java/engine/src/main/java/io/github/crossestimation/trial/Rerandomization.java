package io.github.crossestimation.trial;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Rng;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Deals a trial's arms again, as its design could have. Units that lie in the same blocks exchange
 * their arms, or in a stepped wedge their sequences of arms. A cluster that has several arms in one
 * block has them shuffled among its rows there.
 */
public final class Rerandomization {
  /** The rows of each stay, which is one unit's part in one block. A unit's stays are adjacent. */
  private final Groups stays;

  private final Groups staysOfUnit;

  /** The units that have one arm in each stay, by the blocks that they lie in. */
  private final Groups peers;

  private final int[] mixedStays;

  public Rerandomization(Design design) {
    long[] keys = new long[design.rows()];
    Arrays.setAll(
        keys,
        row ->
            (long) design.independentUnitOfRow()[row] * design.blocks() + design.blockOfRow()[row]);
    long[] distinct = Arrays.stream(keys).sorted().distinct().toArray();
    stays =
        Groups.of(
            Arrays.stream(keys).mapToInt(key -> Arrays.binarySearch(distinct, key)).toArray(),
            distinct.length);
    int[] unitOfStay =
        Arrays.stream(distinct).mapToInt(key -> (int) (key / design.blocks())).toArray();
    staysOfUnit = Groups.of(unitOfStay, Groups.countOf(unitOfStay)).withoutEmpty();
    IntPredicate isMixed =
        stay ->
            Arrays.stream(stays.members(stay)).map(row -> design.armOfRow()[row]).distinct().count()
                > 1;
    mixedStays =
        IntStream.range(0, design.clustersSpanCells() ? stays.count() : 0)
            .filter(isMixed)
            .toArray();
    Map<List<Long>, Integer> kinds = new HashMap<>();
    int[] kindOfUnit = new int[staysOfUnit.count()];
    for (int unit = 0; unit < kindOfUnit.length; unit++) {
      int[] own = staysOfUnit.members(unit);
      List<Long> blocks =
          Arrays.stream(own).mapToObj(stay -> distinct[stay] % design.blocks()).toList();
      boolean mixed =
          Arrays.stream(own).anyMatch(stay -> Arrays.binarySearch(mixedStays, stay) >= 0);
      kindOfUnit[unit] = mixed ? -1 : kinds.computeIfAbsent(blocks, unused -> kinds.size());
    }
    peers = Groups.of(kindOfUnit, kinds.size());
  }

  /** How many clusters lie in several blocks, and have no other in just those to exchange with. */
  public long strandedClusters() {
    return IntStream.range(0, peers.count())
        .filter(kind -> peers.size(kind) == 1 && staysOfUnit.size(peers.members(kind)[0]) > 1)
        .count();
  }

  /** For each row, the row whose assignment it takes in one draw. */
  public int[] draw(Rng rng) {
    int[] donors = PlainArrays.indices(stays.order().length);
    for (int stay : mixedStays) {
      int[] rows = stays.members(stay);
      rng.shuffle(rows, rows.length);
      give(rows, stay, donors);
    }
    int[] drawn = peers.order().clone();
    for (int kind = 0; kind < peers.count(); kind++) {
      rng.shuffle(drawn, peers.starts()[kind], peers.starts()[kind + 1], peers.starts()[kind + 1]);
    }
    for (int place = 0; place < drawn.length; place++) {
      int taker = peers.order()[place];
      for (int k = 0; k < staysOfUnit.size(taker); k++) {
        give(
            stays.members(staysOfUnit.starts()[drawn[place]] + k),
            staysOfUnit.starts()[taker] + k,
            donors);
      }
    }
    return donors;
  }

  private void give(int[] rows, int stay, int[] donors) {
    for (int k = 0; k < stays.size(stay); k++) {
      donors[stays.order()[stays.starts()[stay] + k]] = rows[k % rows.length];
    }
  }
}
