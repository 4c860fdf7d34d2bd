/** The one MQTT connection class that gateways and the scheduler share. */
@NullMarked
package io.flexpool.mqtt;

import org.jspecify.annotations.NullMarked;
