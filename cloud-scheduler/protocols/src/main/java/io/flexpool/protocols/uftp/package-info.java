/** USEF's Flex Trading Protocol, 3.0 and 3.1, as the aggregator. */
@NullMarked
package io.flexpool.protocols.uftp;

import org.jspecify.annotations.NullMarked;
