/** Forests and boosted trees that give held-out predictions and keep no model. */
@Internal
package io.github.crossestimation.trees;

import io.github.crossestimation.run.Internal;
