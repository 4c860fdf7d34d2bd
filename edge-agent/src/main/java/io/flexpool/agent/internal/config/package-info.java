/** Reads the config's sections, and makes signals and outputs of them. */
@NullMarked
package io.flexpool.agent.internal.config;

import org.jspecify.annotations.NullMarked;
