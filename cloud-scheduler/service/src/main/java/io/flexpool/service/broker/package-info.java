/** The service's connection to the broker. */
@NullMarked
package io.flexpool.service.broker;

import org.jspecify.annotations.NullMarked;
