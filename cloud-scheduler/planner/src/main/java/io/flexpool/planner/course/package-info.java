/** Plans a course through each asset's store, by letting each in turn answer a price per slot. */
@NullMarked
package io.flexpool.planner.course;

import org.jspecify.annotations.NullMarked;
