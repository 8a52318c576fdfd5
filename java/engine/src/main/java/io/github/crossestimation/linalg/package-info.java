/** Dense kernels, and the only place that touches jblas. */
@Internal
package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Internal;
