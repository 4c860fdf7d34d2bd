/** Envelope files in, plans out. */
@NullMarked
package io.flexpool.planner.io;

import org.jspecify.annotations.NullMarked;
