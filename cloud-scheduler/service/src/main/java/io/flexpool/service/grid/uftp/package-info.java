/** Trades flexibility over UFTP. */
@NullMarked
package io.flexpool.service.grid.uftp;

import org.jspecify.annotations.NullMarked;
