/**
 * Checks of a trial, of its cells and of its findings. Most note or warn, but a leak that is
 * certain, or blocks that compare no arms, are refused. {@code Inspection} runs those of {@code
 * TrialCheck}.
 */
@Internal
package io.github.crossestimation.checks;

import io.github.crossestimation.run.Internal;
