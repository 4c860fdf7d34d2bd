/** Weather, sun, load and PV: generated, or read from files. */
@NullMarked
package io.flexpool.simulator.world;

import org.jspecify.annotations.NullMarked;
