/** Cross-validation, which walks the fits without each fold in step and chooses among them. */
@Internal
package io.github.crossestimation.tuning;

import io.github.crossestimation.run.Internal;
