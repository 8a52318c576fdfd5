/** Tests that deal the arms again by the trial's own design. */
@Internal
package io.github.crossestimation.exact;

import io.github.crossestimation.run.Internal;
