package io.github.crossestimation.lasso;

/** What cross-validation measures on the held-out rows: glmnet's type.measure. */
public enum LassoMeasure {
  /** For squared error, the same as {@link #MSE}. */
  DEVIANCE,

  /** The mean squared error. As in glmnet, a binomial fit adds up those of its two classes. */
  MSE,

  /** The mean absolute error, likewise. */
  MAE,

  /** The share of a binomial outcome that falls in the class judged less likely. */
  CLASS,

  /** The area under the ROC curve, of which more is better. It skips folds with a single class. */
  AUC
}
