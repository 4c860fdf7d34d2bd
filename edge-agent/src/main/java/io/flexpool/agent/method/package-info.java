/** How an agent learns and offers: the seam at which a study passes in the paper's way. */
@NullMarked
package io.flexpool.agent.method;

import org.jspecify.annotations.NullMarked;
