/**
 * Adapts grid operators' protocols onto a day's requests. Nothing here runs for a pool without a
 * contract.
 */
@NullMarked
package io.flexpool.service.grid;

import org.jspecify.annotations.NullMarked;
