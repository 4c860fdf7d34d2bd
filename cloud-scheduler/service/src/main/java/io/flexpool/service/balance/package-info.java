/** The one definition of what was promised and delivered, whose parts add up. */
@NullMarked
package io.flexpool.service.balance;

import org.jspecify.annotations.NullMarked;
