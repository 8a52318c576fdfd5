/** The default learner: which members it fits, on what, and with what weights. */
@Internal
package io.github.crossestimation.learn.auto;

import io.github.crossestimation.run.Internal;
