/** What households pay for their energy. */
@NullMarked
package io.flexpool.tariff;

import org.jspecify.annotations.NullMarked;
