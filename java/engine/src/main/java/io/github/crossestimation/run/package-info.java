/** Threads, random streams and argument checks that every other package uses. */
@Internal
package io.github.crossestimation.run;
