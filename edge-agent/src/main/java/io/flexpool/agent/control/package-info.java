/** Decides, cycle by cycle, what the heat pump is told, and records the result. */
@NullMarked
package io.flexpool.agent.control;

import org.jspecify.annotations.NullMarked;
