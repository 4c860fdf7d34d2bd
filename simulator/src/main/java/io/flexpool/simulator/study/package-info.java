/** {@code flexpool study}: the deployed agent and planner in closed loop, without a broker. */
@NullMarked
package io.flexpool.simulator.study;

import org.jspecify.annotations.NullMarked;
