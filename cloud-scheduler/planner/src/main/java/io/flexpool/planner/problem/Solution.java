package io.flexpool.planner.problem;

/**
 * The best schedule that a solver found, and a proved bound on the objective of any schedule. A
 * bound above the size of the fleet proves that a request cannot be followed in full.
 */
public record Solution(Schedule schedule, double bound) {}
