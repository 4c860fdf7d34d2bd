/** Screens the measured load of a grid or a station, and forecasts it. */
@NullMarked
package io.flexpool.planner.load;

import org.jspecify.annotations.NullMarked;
