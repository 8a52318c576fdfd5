/** Checks that warn of a doubtful trial or fit, and the search for leaked covariates. */
@Internal
package io.github.crossestimation.checks;

import io.github.crossestimation.run.Internal;
