/** Turns a fleet's envelopes and a request into a plan. Start at {@code Planner}. */
@NullMarked
package io.flexpool.planner;

import org.jspecify.annotations.NullMarked;
