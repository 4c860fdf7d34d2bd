package io.flexpool.planner.milp;

/** The mixed-integer solvers inside OR-Tools, by the names that it knows them by. */
public enum Backend {
  SCIP,
  HIGHS,
  CBC,
  CP_SAT
}
