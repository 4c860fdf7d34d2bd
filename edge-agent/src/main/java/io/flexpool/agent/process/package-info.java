/** The agent as a long-running process, and the check before it. */
@NullMarked
package io.flexpool.agent.process;

import org.jspecify.annotations.NullMarked;
