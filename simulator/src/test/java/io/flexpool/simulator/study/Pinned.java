package io.flexpool.simulator.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.flexpool.json.JsonObject;

/**
 * Holds a seeded study to the results that it is known to give. A change that moves one further
 * must say why, and pin the new value.
 */
record Pinned(JsonObject result) {
  private static final double TOLERANCE_PERCENT = 3;

  Pinned near(String figure, double known) {
    assertThat(result.number(figure))
        .as(figure)
        .isCloseTo(known, withinPercentage(TOLERANCE_PERCENT));
    return this;
  }
}
