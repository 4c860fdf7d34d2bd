/** What assets can do and what is asked of them, by slot of a day. */
@NullMarked
package io.flexpool.flexibility;

import org.jspecify.annotations.NullMarked;
