/** Weather and prices, uploaded or fetched. */
@NullMarked
package io.flexpool.service.feeds;

import org.jspecify.annotations.NullMarked;
