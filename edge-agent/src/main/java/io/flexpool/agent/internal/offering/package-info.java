/** Envelopes and shifts, from a building's step response and the leeway that comfort leaves. */
@NullMarked
package io.flexpool.agent.internal.offering;

import org.jspecify.annotations.NullMarked;
