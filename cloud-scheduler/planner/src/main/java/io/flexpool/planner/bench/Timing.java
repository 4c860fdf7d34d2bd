package io.flexpool.planner.bench;

import io.flexpool.json.JsonBuilder;

/**
 * One solver's run on one instance, from envelopes in memory to a schedule.
 *
 * @param gap the proved gap at the end; NaN without a plan
 * @param memoryMb live heap for our solver, and the process's resident peak for a back end
 */
record Timing(
    Instances.Key key,
    String solver,
    double wantedGap,
    double millis,
    double gap,
    double memoryMb) {
  boolean isProved() {
    return gap <= wantedGap * (1 + 1e-9);
  }

  JsonBuilder toJson() {
    return new JsonBuilder()
        .put("offers", key.form())
        .put("problem", key.kind().toString())
        .put("size", key.size())
        .put("level", key.level())
        .put("draw", key.draw())
        .put("solver", solver)
        .put("wanted_gap", wantedGap)
        .put("ms", millis)
        .put("gap", gap)
        .put("proved", isProved())
        .put("memory_mb", memoryMb);
  }
}
