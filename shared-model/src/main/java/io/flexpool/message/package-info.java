/** What gateways and the scheduler say to each other, and on which topics. */
@NullMarked
package io.flexpool.message;

import org.jspecify.annotations.NullMarked;
