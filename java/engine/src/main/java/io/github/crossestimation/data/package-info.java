/** Covariates, experiments, folds and moments. */
package io.github.crossestimation.data;
