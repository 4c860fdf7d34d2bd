/** The paper's way from its model to an offer, for studies. */
@NullMarked
package io.flexpool.agent.internal.paper;

import org.jspecify.annotations.NullMarked;
