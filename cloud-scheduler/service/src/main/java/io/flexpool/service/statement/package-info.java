/** What a pool and its households did over a period, and what they are paid for it. */
@NullMarked
package io.flexpool.service.statement;

import org.jspecify.annotations.NullMarked;
