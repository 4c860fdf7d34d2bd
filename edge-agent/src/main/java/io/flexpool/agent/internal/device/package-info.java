/** The ways in which a device can fail to give a value. */
@NullMarked
package io.flexpool.agent.internal.device;

import org.jspecify.annotations.NullMarked;
