/** A day as it stands: what is booked, and what is still open to each asset. */
@NullMarked
package io.flexpool.planner.diary.internal.day;

import org.jspecify.annotations.NullMarked;
