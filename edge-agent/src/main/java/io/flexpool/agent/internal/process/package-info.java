/** What the agent's commands share to hold the heat pump. */
@NullMarked
package io.flexpool.agent.internal.process;

import org.jspecify.annotations.NullMarked;
