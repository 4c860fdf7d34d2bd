/** The state machine that takes an activation from its start to its end. */
@NullMarked
package io.flexpool.agent.internal.control;

import org.jspecify.annotations.NullMarked;
