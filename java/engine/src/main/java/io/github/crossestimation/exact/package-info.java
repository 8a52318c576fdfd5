/**
 * The randomization test, which re-randomizes the arms by the trial's own design, and the effect
 * that an A/A test plants.
 */
@Internal
package io.github.crossestimation.exact;

import io.github.crossestimation.run.Internal;
