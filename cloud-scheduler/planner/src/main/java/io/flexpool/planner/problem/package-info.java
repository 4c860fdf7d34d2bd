/** The scheduling problem in the form that solvers work on. */
@NullMarked
package io.flexpool.planner.problem;

import org.jspecify.annotations.NullMarked;
