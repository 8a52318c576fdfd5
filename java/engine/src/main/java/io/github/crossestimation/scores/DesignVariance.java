package io.github.crossestimation.scores;

import java.util.List;

/** How a design's randomization makes the joint means vary. */
interface DesignVariance {
  List<Part> parts(Pooling pooling);

  /** The kinds of variance that a design has. */
  static List<DesignVariance> of(Layout layout) {
    if (layout.spans != null) {
      return List.of(new AcrossCells(layout, layout.spans));
    }
    if (layout.nesting != null) {
      return List.of(new WithinCells(), new BetweenPairs(), new WithinPools(layout.nesting));
    }
    if (layout.blocked) {
      return List.of(new WithinCells(), new BetweenPairs());
    }
    return List.of(layout.clustered ? new WithinCells() : new WithinArms());
  }
}
