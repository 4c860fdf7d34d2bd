/** Values by slot, and the files they are read from. */
@NullMarked
package io.flexpool.series;

import org.jspecify.annotations.NullMarked;
