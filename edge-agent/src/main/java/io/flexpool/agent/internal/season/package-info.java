/** Whether a heat pump heats or cools. Only heating is learned and steered. */
@NullMarked
package io.flexpool.agent.internal.season;

import org.jspecify.annotations.NullMarked;
