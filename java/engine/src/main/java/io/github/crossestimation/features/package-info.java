/**
 * The covariates in the forms that learners are given: screened, winsorized, ranked, or by cluster.
 */
@Internal
package io.github.crossestimation.features;

import io.github.crossestimation.run.Internal;
