/**
 * Matrix products, factorizations and helpers for arrays. It is the only package that uses jblas.
 */
@Internal
package io.github.crossestimation.linalg;

import io.github.crossestimation.run.Internal;
