package io.github.crossestimation.scores;

import java.util.ArrayList;
import java.util.List;

/**
 * The units, or blocks, whose deviations a {@link VarianceComponent} holds. Two outcomes or
 * subgroups covary through the units that they share, in components of the same kind.
 *
 * @param ids by slot: a unit or a block, as the whole trial numbers it
 */
record SamplingUnits(List<Integer> kind, int[] ids) {
  /** The units for a compacted component, whose slots each mix many units. */
  static final SamplingUnits NONE = new SamplingUnits(List.of(), new int[0]);

  private static final int PAIRS = -1;
  private static final int COMMON_ERROR = -2;
  private static final int SHARES = -3;

  static SamplingUnits units(Layout layout, int arm) {
    return new SamplingUnits(List.of(arm), layout.wholeUnits[arm]);
  }

  static SamplingUnits pairs(Layout layout) {
    return blocks(layout.wholeBlocks);
  }

  static SamplingUnits blocks(int[] ids) {
    return new SamplingUnits(List.of(PAIRS), ids);
  }

  /** The blocks' total weights, which only analyses of the same subgroup have in common. */
  static SamplingUnits shares(Layout layout) {
    return new SamplingUnits(List.of(SHARES), layout.wholeBlocks);
  }

  boolean areShares() {
    return kind.equals(List.of(SHARES));
  }

  boolean areBlocks() {
    return !kind.isEmpty() && kind.get(0) == PAIRS;
  }

  /** Whether the deviations are these units' own, and neither lent nor those of shares. */
  boolean varyThemselves() {
    return !kind.isEmpty() && !areShares() && (kind.size() == 1 || kind.get(1) == COMMON_ERROR);
  }

  boolean areOfArm(int arm) {
    return !kind.isEmpty() && kind.get(0) == arm;
  }

  /** A copy of these units that lends their variance to a block too small to have its own. */
  SamplingUnits lentTo(int block) {
    return marked(block);
  }

  SamplingUnits ofCommonError() {
    return marked(COMMON_ERROR);
  }

  private SamplingUnits marked(int mark) {
    List<Integer> longer = new ArrayList<>(kind);
    longer.add(mark);
    return new SamplingUnits(longer, ids);
  }
}
