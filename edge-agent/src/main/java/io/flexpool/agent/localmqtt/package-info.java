/** Sensors and switches on the building's own MQTT broker. */
@NullMarked
package io.flexpool.agent.localmqtt;

import org.jspecify.annotations.NullMarked;
