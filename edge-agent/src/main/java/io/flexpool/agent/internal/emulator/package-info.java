/** A simulated house behind a Modbus profile's registers, for learning the gateway on a desk. */
@NullMarked
package io.flexpool.agent.internal.emulator;

import org.jspecify.annotations.NullMarked;
