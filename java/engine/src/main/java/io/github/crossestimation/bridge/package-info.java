/** Flat arrays to and from R. Nothing outside this package knows of R. */
@Internal
package io.github.crossestimation.bridge;

import io.github.crossestimation.run.Internal;
