/** The days' balances, statements and closed months. */
@NullMarked
package io.flexpool.service.settlement;

import org.jspecify.annotations.NullMarked;
