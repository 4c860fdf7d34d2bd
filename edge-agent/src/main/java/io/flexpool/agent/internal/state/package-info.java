/** The parts of an agent's stored state whose form is not promised to other programs. */
@NullMarked
package io.flexpool.agent.internal.state;

import org.jspecify.annotations.NullMarked;
