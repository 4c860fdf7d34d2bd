/** The {@code flexpool plan} command. */
@NullMarked
package io.flexpool.planner.cli;

import org.jspecify.annotations.NullMarked;
