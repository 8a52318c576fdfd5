/** The insides of a moment summary: its cells, its rules, its merging, and the stored format. */
@Internal
package io.github.crossestimation.summary;

import io.github.crossestimation.run.Internal;
