package io.github.crossestimation.infer;

/** How to adjust a family of tests. All but the last are those of R's p.adjust. */
public enum Multiplicity {
  BONFERRONI,
  HOLM,
  HOCHBERG,
  HOMMEL,
  /** The false discovery rate of Benjamini and Hochberg. */
  BH,
  /** The false discovery rate of Benjamini and Yekutieli. */
  BY,
  /**
   * The adjustment by the largest of the correlated t statistics. It also widens the intervals to
   * hold together.
   */
  MAX_T
}
