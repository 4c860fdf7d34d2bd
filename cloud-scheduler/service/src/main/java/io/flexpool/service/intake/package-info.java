/** Takes gateways' messages, and counts what is refused. */
@NullMarked
package io.flexpool.service.intake;

import org.jspecify.annotations.NullMarked;
