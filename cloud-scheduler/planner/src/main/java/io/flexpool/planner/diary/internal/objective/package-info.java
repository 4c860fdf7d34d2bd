/** The kinds of request, and the objective that they add up to. */
@NullMarked
package io.flexpool.planner.diary.internal.objective;

import org.jspecify.annotations.NullMarked;
