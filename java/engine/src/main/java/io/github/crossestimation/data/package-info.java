/**
 * Columns, covariates, designs and folds, and the public builders of a trial and of its summary.
 */
package io.github.crossestimation.data;
