package io.github.crossestimation.learn;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Designs;
import io.github.crossestimation.data.Folds;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.run.Internal;
import io.github.crossestimation.run.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Deals random folds within block and arm. Each block is cut into pieces with every arm in
 * proportion, and each piece goes whole to a fold; a small block is one piece. The assignment
 * within a piece is then independent of whatever the other folds teach.
 */
@Internal
public final class FoldDealer {
  public static final int MOST_DEFAULT_FOLDS = 10;

  /** An arm of this many units or fewer cannot fill three folds with two each. */
  public static final int TINY_ARM = 5;

  /** Pieces with fewer units in an arm have uneven shares, which costs precision. */
  private static final int PREFERRED_UNITS = 5;

  private static final int MOST_DEALS = 20;

  private final Design design;

  /** The fewest units of each arm in a piece. */
  private final int leastUnits;

  /** For each unit, one that stands for those that must share its fold; null if none must. */
  private final int @Nullable [] together;

  private FoldDealer(Design design, int leastUnits, int @Nullable [] together) {
    this.together = together;
    this.design = design;
    this.leastUnits = leastUnits;
  }

  /** A piece of rows needs a variance of its own in each arm; a piece of clusters does not. */
  public static FoldDealer of(Design design) {
    return new FoldDealer(design, design.isClustered() ? 1 : 2, null);
  }

  /**
   * A dealer for folds that will not act as blocks. In blocks, learners still centre within the
   * pieces.
   */
  public static FoldDealer fine(Design design) {
    return design.isBlocked() ? of(design) : new FoldDealer(design, 1, null);
  }

  /** A copy that keeps groups of units whole, where it cuts their blocks. */
  FoldDealer keepingTogether(int[] groupOfUnit) {
    return new FoldDealer(design, leastUnits, groupOfUnit);
  }

  /** The most folds that the design can fill; below 2 it cannot be cross-fitted. */
  public int mostFolds() {
    if (design.clustersSpanCells()) {
      return design.unitsInSmallestArm();
    }
    int usual = pieces(of(design).leastUnits, Integer.MAX_VALUE);
    // Finer pieces are there to give a small trial the usual number of folds, and no more.
    int fine = Math.min(MOST_DEFAULT_FOLDS, pieces(leastUnits, Integer.MAX_VALUE));
    return Math.min(design.unitsInSmallestArm(), Math.max(usual, fine));
  }

  /** Five units of the smallest arm to a fold, or two clusters or pairs; from 3 to 10 folds. */
  public int defaultCount() {
    int units = design.unitsInSmallestArm();
    int perFold = design.isClustered() || design.blocks() > units / 2 ? 2 : PREFERRED_UNITS;
    return Math.min(mostFolds(), countFor(units / perFold));
  }

  /** The default number of folds for a simple design, given only the size of its smallest arm. */
  public static int defaultCount(int smallestArm) {
    return Math.min(smallestArm / 2, countFor(smallestArm / PREFERRED_UNITS));
  }

  private static int countFor(int fullFolds) {
    return Math.max(3, Math.min(MOST_DEFAULT_FOLDS, fullFolds));
  }

  public Folds deal(int count, long seed) {
    if (count > mostFolds()) {
      throw new IllegalArgumentException(
          "folds is "
              + count
              + ", but the smallest arm, with "
              + design.unitsInSmallestArm()
              + " "
              + design.unitName()
              + "s, can fill only "
              + mostFolds()
              + ". Ask for fewer folds, or leave the choice to the default.");
    }
    if (design.clustersSpanCells()) {
      return dealSpanningClusters(count, new Rng(seed));
    }
    int perPiece = PREFERRED_UNITS;
    while (pieces(perPiece, count) < count) {
      perPiece--;
    }
    int[] pieces = new int[design.blocks()];
    for (int block = 0; block < pieces.length; block++) {
      pieces[block] = piecesOf(block, perPiece, count);
    }
    splitOnlyHomes(pieces);
    Rng rng = new Rng(seed);
    int[] foldOfUnit = dealUnits(pieces, count, rng);
    for (int deal = 1; deal < MOST_DEALS && strandsAnArm(foldOfUnit); deal++) {
      foldOfUnit = dealUnits(pieces, count, rng);
    }
    int[] foldOfRow = new int[design.rows()];
    for (int i = 0; i < foldOfRow.length; i++) {
      foldOfRow[i] = foldOfUnit[design.unitOfRow()[i]];
    }
    // A few large groups may leave some folds empty.
    return together == null ? Folds.wrap(foldOfRow, count) : Folds.of(foldOfRow);
  }

  /** Clusters go whole to the folds in turn, those with the same arms one after another. */
  private Folds dealSpanningClusters(int count, Rng rng) {
    int[] clusters = Designs.samplingGroups(design);
    BitSet[] arms = new BitSet[Groups.countOf(clusters)];
    Arrays.setAll(arms, cluster -> new BitSet());
    for (int row = 0; row < clusters.length; row++) {
      arms[clusters[row]].set(design.armOfRow()[row]);
    }
    int[] order = PlainArrays.indices(arms.length);
    rng.shuffle(order, order.length);
    Map<BitSet, List<Integer>> alike = new LinkedHashMap<>();
    Arrays.stream(order)
        .forEach(own -> alike.computeIfAbsent(arms[own], key -> new ArrayList<>()).add(own));
    int[] foldOfCluster = new int[arms.length];
    int turn = 0;
    for (List<Integer> same : alike.values()) {
      for (int cluster : same) {
        foldOfCluster[cluster] = turn++ % count;
      }
    }
    return Folds.wrap(PlainArrays.pick(foldOfCluster, clusters), count);
  }

  private int[] dealUnits(int[] pieces, int count, Rng rng) {
    Groups cells = Groups.of(design.cellOfUnit(), design.blocks() * design.arms());
    int[] blocks = PlainArrays.indices(design.blocks());
    rng.shuffle(blocks, blocks.length);
    int[] foldOfUnit = new int[design.units()];
    int[] foldOfGroup = new int[design.units()];
    Arrays.fill(foldOfGroup, -1);
    int firstFold = 0;
    for (int block : blocks) {
      for (int arm = 0; arm < design.arms(); arm++) {
        int[] units = cells.members(block * design.arms() + arm);
        rng.shuffle(units, units.length);
        int turn = 0;
        for (int unit : units) {
          int group = together == null ? unit : together[unit];
          if (foldOfGroup[group] < 0) {
            foldOfGroup[group] = (firstFold + turn++ % pieces[block]) % count;
          }
          foldOfUnit[unit] = pieces[block] == 1 ? firstFold : foldOfGroup[group];
        }
      }
      firstFold = (firstFold + pieces[block]) % count;
    }
    return foldOfUnit;
  }

  /**
   * A block that holds all of an arm is cut in two if it can be, or the arm could not be learnt.
   */
  private void splitOnlyHomes(int[] pieces) {
    for (int arm = 0; arm < design.arms(); arm++) {
      int block = onlyHome(arm);
      if (block >= 0 && design.fewestUnits(block) >= 2 * leastUnits) {
        pieces[block] = Math.max(2, pieces[block]);
      }
    }
  }

  /** The block that holds all of an arm, or -1. */
  private int onlyHome(int arm) {
    int units = design.unitsInArm(arm);
    for (int block = 0; block < design.blocks(); block++) {
      if (design.unitsIn(block, arm) == units) {
        return block;
      }
    }
    return -1;
  }

  /** Whether an arm's several blocks all fell to one fold, which another deal could mend. */
  private boolean strandsAnArm(int[] foldOfUnit) {
    int[] someFold = new int[design.arms()];
    Arrays.fill(someFold, -1);
    boolean[] spread = new boolean[design.arms()];
    for (int unit = 0; unit < foldOfUnit.length; unit++) {
      int arm = design.cellOfUnit()[unit] % design.arms();
      spread[arm] |= someFold[arm] >= 0 && someFold[arm] != foldOfUnit[unit];
      someFold[arm] = foldOfUnit[unit];
    }
    return IntStream.range(0, spread.length).anyMatch(arm -> !spread[arm] && onlyHome(arm) < 0);
  }

  private int pieces(int perPiece, int most) {
    int pieces = 0;
    for (int block = 0; block < design.blocks(); block++) {
      pieces += piecesOf(block, perPiece, most);
    }
    return pieces;
  }

  private int piecesOf(int block, int perPiece, int most) {
    return Math.max(1, Math.min(most, design.fewestUnits(block) / perPiece));
  }
}
