package io.github.crossestimation.data;

import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Switches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/**
 * Small blocks, pooled with those that gave each arm the same share of their units. An arm's
 * weighted mean in a small block is a ratio of a few terms, and biased; over a pool it is not.
 * Pooling costs precision, so it is done only where that bias could show.
 *
 * @param pooled the same trial, with the pools as its blocks
 * @param isPool by block of {@code pooled}: whether it holds several of the trial's
 * @param variesAsWhole by block of the trial: whether it lost a unit, or has only one in an arm
 * @param upweights by block of {@code pooled}: its assigned units over those that have an outcome
 */
@Internal
public record BlockPools(
    Design pooled, boolean[] isPool, boolean[] variesAsWhole, double[] upweights) {
  /**
   * By block and arm, the units that were assigned: those that some rows of the whole trial belong
   * to, and those that have no row, which {@code lostUnits} counts by block and then arm.
   */
  public static long[][] countAssigned(Design whole, int[] rows, int[] lostUnits) {
    int arms = whole.arms();
    long[][] counts = new long[Math.max(whole.blocks(), lostUnits.length / arms)][arms];
    for (int cell = 0; cell < lostUnits.length; cell++) {
      counts[cell / arms][cell % arms] = lostUnits[cell];
    }
    BitSet units = new BitSet();
    Arrays.stream(rows).forEach(row -> units.set(whole.unitOfRow()[row]));
    units.stream()
        .map(unit -> whole.cellOfUnit()[unit])
        .forEach(cell -> counts[cell / arms][cell % arms]++);
    return counts;
  }

  /** A design's pools, or null where each block can stand alone. */
  static @Nullable BlockPools of(Design design) {
    long[][] given = design.origin.assigned();
    // Clusters that span blocks, as in a stepped wedge, are always compared within them.
    if (!design.isBlocked()
        || design.clustersSpanCells()
        || design.arms() < 2
        || (given == null && !design.hasUnevenUnits())) {
      return null;
    }
    long[][] assigned = given != null ? given : design.cellCounts().unitsByBlock();
    int[] places =
        given != null ? design.indicesInTrial().blocks() : PlainArrays.indices(design.blocks());
    long[][] own = Arrays.stream(places).mapToObj(place -> assigned[place]).toArray(long[][]::new);
    double most =
        Math.min(
            Switches.POOL_IF_MOVED, Switches.POOL_IF_MOVED_BY_ROOT / Math.sqrt(design.units()));
    UnitWeights weights = design.hasUnevenUnits() ? UnitWeights.of(design) : null;
    Predicate<Predicate<long[]>> movesTooMuch =
        kind ->
            weights != null && weights.moved(design.cellCounts(), b -> kind.test(own[b])) > most;
    if (movesTooMuch.test(block -> !isSmall(block))) {
      return pool(design, own, assigned, block -> true);
    }
    return movesTooMuch.test(BlockPools::isSmall) || movedByLoss(design, own, assigned) > most
        ? pool(design, own, assigned, BlockPools::isSmall)
        : null;
  }

  /**
   * A block that has lost an arm would be left out, and the smallest blocks most often. This is the
   * share of the weight that would so move between blocks of different sizes.
   */
  private static double movedByLoss(Design design, long[][] own, long[][] assigned) {
    Map<List<Long>, Double> gaps = new HashMap<>();
    double all = Arrays.stream(assigned).flatMapToLong(Arrays::stream).sum();
    for (long[] block : assigned) {
      gaps.merge(boxed(block), Arrays.stream(block).sum() / all, Double::sum);
    }
    int[] kept =
        IntStream.range(0, own.length)
            .filter(
                block ->
                    IntStream.range(0, design.arms())
                        .allMatch(arm -> own[block][arm] == 0 || design.unitsIn(block, arm) > 0))
            .toArray();
    double left = Arrays.stream(kept).mapToDouble(block -> unitsIn(design, block)).sum();
    for (int block : kept) {
      gaps.merge(boxed(own[block]), -unitsIn(design, block) / left, Double::sum);
    }
    return kept.length == own.length
        ? 0
        : gaps.values().stream().mapToDouble(gap -> Math.max(0, -gap)).sum();
  }

  private static @Nullable BlockPools pool(
      Design design, long[][] own, long[][] assigned, Predicate<long[]> joins) {
    Map<List<Long>, Integer> byShares = new HashMap<>();
    List<Integer> firstBlocks = new ArrayList<>();
    int[] poolOfBlock = new int[own.length];
    for (int block = 0; block < own.length; block++) {
      int next = firstBlocks.size();
      poolOfBlock[block] =
          joins.test(own[block])
              ? byShares.computeIfAbsent(shares(own[block]), unused -> next)
              : next;
      if (poolOfBlock[block] == next) {
        firstBlocks.add(block);
      }
    }
    if (firstBlocks.size() == own.length) {
      return null;
    }
    int[] first = firstBlocks.stream().mapToInt(Integer::intValue).toArray();
    Design pooled = Designs.merging(design, poolOfBlock, first);
    boolean[] isPool = new boolean[first.length];
    boolean[] asWhole = new boolean[own.length];
    double[] upweights = new double[first.length];
    for (int block = 0; block < own.length; block++) {
      double units = (double) Arrays.stream(own[block]).sum();
      isPool[poolOfBlock[block]] |= first[poolOfBlock[block]] != block;
      asWhole[block] = design.isPairLike(block) || unitsIn(design, block) < units;
      upweights[poolOfBlock[block]] += joins.test(own[block]) ? 0 : units;
    }
    // These include the blocks that have no outcome at all.
    for (long[] block : assigned) {
      Integer pool = joins.test(block) ? byShares.get(shares(block)) : null;
      if (pool != null) {
        upweights[pool] += (double) Arrays.stream(block).sum();
      }
    }
    Arrays.setAll(upweights, pool -> upweights[pool] / unitsIn(pooled, pool));
    return new BlockPools(pooled, isPool, asWhole, upweights);
  }

  private static double unitsIn(Design design, int block) {
    return IntStream.range(0, design.arms()).map(arm -> design.unitsIn(block, arm)).sum();
  }

  /** Whether small blocks hold enough of the units that they might be pooled. */
  public static boolean mightPool(CellCounts counts) {
    double small =
        Arrays.stream(counts.unitsByBlock())
            .filter(BlockPools::isSmall)
            .flatMapToLong(Arrays::stream)
            .sum();
    return counts.isBlocked()
        && small
            > Switches.POOL_IF_MOVED_BY_ROOT
                / 2
                * Math.sqrt((double) Arrays.stream(counts.units()).sum());
  }

  private static boolean isSmall(long[] byArm) {
    return Arrays.stream(byArm).anyMatch(units -> units > 0 && units < Switches.SMALL_BLOCK_BELOW);
  }

  /** A block's shares of the arms, in lowest terms. */
  private static List<Long> shares(long[] byArm) {
    long divisor = Arrays.stream(byArm).reduce(0, ArithmeticUtils::gcd);
    return boxed(Arrays.stream(byArm).map(units -> units / divisor).toArray());
  }

  private static List<Long> boxed(long[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
