/** Grid operators on loopback, for the demo and for tests. */
@NullMarked
package io.flexpool.protocols.play;

import org.jspecify.annotations.NullMarked;
