/** OpenADR 3.0.1 and 3.1, as a client (VEN). */
@NullMarked
package io.flexpool.protocols.openadr;

import org.jspecify.annotations.NullMarked;
