/** {@code flexpool bench}: the paper's scaling experiment, and beyond. */
@NullMarked
package io.flexpool.planner.bench;

import org.jspecify.annotations.NullMarked;
