package io.github.crossestimation.learn;

import io.github.crossestimation.run.Internal;

/**
 * One of a stack's members, with its predictions.
 *
 * @param place its place among all the members that the stack can have
 */
@Internal
public record Candidate(int place, String name, Predictions predictions) {}
