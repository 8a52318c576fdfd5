package io.github.crossestimation.infer;

/** How to adjust a family of tests. All but the last are those of R's p.adjust. */
public enum Multiplicity {
  /** Multiplies each p-value by the number of tests, which bounds the familywise error rate. */
  BONFERRONI,
  /**
   * Holm's step-down method. It holds under any dependence, and rejects all that Bonferroni's does.
   */
  HOLM,
  /** Hochberg's step-up method, for tests that are independent or positively dependent. */
  HOCHBERG,
  /** Hommel's method. It assumes what Hochberg's does, and is a little more powerful. */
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
