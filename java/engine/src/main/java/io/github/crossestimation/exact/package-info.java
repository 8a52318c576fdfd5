/** The randomization test, which re-randomizes the arms by the trial's own design. */
@Internal
package io.github.crossestimation.exact;

import io.github.crossestimation.run.Internal;
