/** CoAP with Californium: sensors and actuators, and the agent's own resources. */
@NullMarked
package io.flexpool.agent.coap;

import org.jspecify.annotations.NullMarked;
