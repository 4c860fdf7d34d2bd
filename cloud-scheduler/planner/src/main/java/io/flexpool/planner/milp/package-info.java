/** The paper's mixed-integer programs, in OR-Tools. */
@NullMarked
package io.flexpool.planner.milp;

import org.jspecify.annotations.NullMarked;
