/** The tables, as Panache entities. Callers hold the transaction. */
@NullMarked
package io.flexpool.service.storage;

import org.jspecify.annotations.NullMarked;
