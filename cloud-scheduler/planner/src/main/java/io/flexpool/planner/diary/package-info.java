/** Planning a real day: around the time, other days' activations, and those that fell away. */
@NullMarked
package io.flexpool.planner.diary;

import org.jspecify.annotations.NullMarked;
