package io.flexpool.agent.device;

/** What is asked of the outputs of one role. All others are at their normal values. */
public record Demand(Role role, double level) {}
