/** Envelopes and offers from a storage model. */
@NullMarked
package io.flexpool.agent.offering;

import org.jspecify.annotations.NullMarked;
