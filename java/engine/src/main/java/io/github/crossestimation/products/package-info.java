/** Cross-products of covariates and outcomes, held so that any fold can be left out cheaply. */
@Internal
package io.github.crossestimation.products;

import io.github.crossestimation.run.Internal;
