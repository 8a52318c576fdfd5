package io.github.crossestimation.infer;

/** Whose average effect the interval of a plug-in estimator is for. Other fits cover both. */
public enum Target {
  /** The units in the trial, with their covariates as they are (Bloniarz et al. 2016). */
  SAMPLE,

  /**
   * The population that they were drawn from. This adds the variance of the covariates' means (Ye,
   * Shao, Yi and Zhao 2023), which counts where the arms' slopes differ.
   */
  POPULATION
}
