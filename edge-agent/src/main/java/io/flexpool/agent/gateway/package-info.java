/** Connects an agent to its heat pump and to the broker. */
@NullMarked
package io.flexpool.agent.gateway;

import org.jspecify.annotations.NullMarked;
