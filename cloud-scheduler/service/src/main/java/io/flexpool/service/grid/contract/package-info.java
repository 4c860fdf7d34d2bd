/** What both protocols share: a contract, its connection, and the figures of its pool. */
@NullMarked
package io.flexpool.service.grid.contract;

import org.jspecify.annotations.NullMarked;
