/** Learns the storage model from a history. docs/method.md has the equations. */
@NullMarked
package io.flexpool.agent.learning;

import org.jspecify.annotations.NullMarked;
