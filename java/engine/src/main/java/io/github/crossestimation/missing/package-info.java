/** Missing and censored outcomes, by augmented inverse probability weighting (AIPW). */
@Internal
package io.github.crossestimation.missing;

import io.github.crossestimation.run.Internal;
