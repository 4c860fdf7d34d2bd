/** What the readers of tables share. */
@NullMarked
package io.flexpool.table.internal;

import org.jspecify.annotations.NullMarked;
