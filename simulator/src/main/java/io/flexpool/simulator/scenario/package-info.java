/** The pool and the world that a demo or a study simulates. */
@NullMarked
package io.flexpool.simulator.scenario;

import org.jspecify.annotations.NullMarked;
