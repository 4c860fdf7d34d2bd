/** Slots and local days. */
@NullMarked
package io.flexpool.time;

import org.jspecify.annotations.NullMarked;
