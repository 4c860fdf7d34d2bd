/** Refusing bad input with a cause, and quoting it safely. */
@NullMarked
package io.flexpool.input;

import org.jspecify.annotations.NullMarked;
