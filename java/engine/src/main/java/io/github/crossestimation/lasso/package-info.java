/** Elastic-net paths and their cross-validation, as glmnet defines them. */
package io.github.crossestimation.lasso;
