/**
 * The one trial that {@code Study}, {@code Chunk} and {@code Experiment} build, with the rules
 * about its values: which rows count, what is refused, and what the user is told.
 */
@Internal
package io.github.crossestimation.trial;

import io.github.crossestimation.run.Internal;
