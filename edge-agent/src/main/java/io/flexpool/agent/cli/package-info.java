/** The {@code flexpool agent} commands. */
@NullMarked
package io.flexpool.agent.cli;

import org.jspecify.annotations.NullMarked;
