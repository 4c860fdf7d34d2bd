/** The one loop that runs a search, and keeps it to its deadline. */
@NullMarked
package io.flexpool.planner.course.internal;

import org.jspecify.annotations.NullMarked;
