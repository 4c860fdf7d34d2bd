/** The choice of a solver, and the ways to plan and to revise a day. */
@NullMarked
package io.flexpool.planner.diary.internal.solving;

import org.jspecify.annotations.NullMarked;
