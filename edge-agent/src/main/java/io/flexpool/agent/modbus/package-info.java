/** Modbus TCP. */
@NullMarked
package io.flexpool.agent.modbus;

import org.jspecify.annotations.NullMarked;
