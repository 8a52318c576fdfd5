package io.github.crossestimation.scores;

import java.util.ArrayList;
import java.util.List;

/**
 * Whose deviations the slots of a {@link Spread} hold. Two outcomes or subgroups covary through the
 * owners that they share, in spreads of the same kind.
 *
 * @param ids by slot: a unit or a block, as the whole trial numbers it
 */
record Owners(List<Integer> kind, int[] ids) {
  /** For slots that stand for many units. */
  static final Owners NOBODY = new Owners(List.of(), new int[0]);

  private static final int PAIRS = -1;
  private static final int COMMON_ERROR = -2;
  private static final int SHARES = -3;

  static Owners units(Layout layout, int arm) {
    return new Owners(List.of(arm), layout.wholeUnits[arm]);
  }

  static Owners pairs(Layout layout) {
    return blocks(layout.wholeBlocks);
  }

  static Owners blocks(int[] ids) {
    return new Owners(List.of(PAIRS), ids);
  }

  /** The blocks' total weights, which only analyses of the same subgroup have in common. */
  static Owners shares(Layout layout) {
    return new Owners(List.of(SHARES), layout.wholeBlocks);
  }

  boolean areShares() {
    return kind.equals(List.of(SHARES));
  }

  boolean areOfArm(int arm) {
    return !kind.isEmpty() && kind.get(0) == arm;
  }

  /** The same units, standing in for those of a block that has no variance of its own. */
  Owners lentTo(int block) {
    return marked(block);
  }

  Owners ofCommonError() {
    return marked(COMMON_ERROR);
  }

  private Owners marked(int mark) {
    List<Integer> longer = new ArrayList<>(kind);
    longer.add(mark);
    return new Owners(longer, ids);
  }
}
