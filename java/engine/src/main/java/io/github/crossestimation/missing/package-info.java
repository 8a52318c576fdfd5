/**
 * The steps from columns with missing or censored values to complete ones, by augmented inverse
 * probability weighting (AIPW).
 */
@Internal
package io.github.crossestimation.missing;

import io.github.crossestimation.run.Internal;
