/** A broker, a database and the service on this machine's loopback, and {@code flexpool serve}. */
@NullMarked
package io.flexpool.stack;

import org.jspecify.annotations.NullMarked;
