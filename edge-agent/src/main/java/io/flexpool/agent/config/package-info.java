/** The config file and the heat-pump profiles. */
@NullMarked
package io.flexpool.agent.config;

import org.jspecify.annotations.NullMarked;
