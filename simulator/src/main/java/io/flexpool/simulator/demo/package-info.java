/** {@code flexpool demo}: simulated buildings around the real agent, broker and service. */
@NullMarked
package io.flexpool.simulator.demo;

import org.jspecify.annotations.NullMarked;
