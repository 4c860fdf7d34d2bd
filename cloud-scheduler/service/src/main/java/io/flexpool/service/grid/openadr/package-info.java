/** Follows OpenADR events. */
@NullMarked
package io.flexpool.service.grid.openadr;

import org.jspecify.annotations.NullMarked;
