/** Turns kW into what a heat pump understands, whatever protocol reaches it. */
@NullMarked
package io.flexpool.agent.device;

import org.jspecify.annotations.NullMarked;
