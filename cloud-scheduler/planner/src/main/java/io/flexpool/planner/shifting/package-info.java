/** Plans with shifts, so that pre-heating and rebound count in the pool's load. */
@NullMarked
package io.flexpool.planner.shifting;

import org.jspecify.annotations.NullMarked;
