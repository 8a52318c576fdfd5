package io.github.crossestimation.run;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Marks what is public only so that the engine's packages can reach each other. It may change in
 * any release.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
public @interface Internal {}
