/** Reads users' files of load, weather, prices and history. {@code DataFile} is the way in. */
@NullMarked
package io.flexpool.reading;

import org.jspecify.annotations.NullMarked;
