/** The released name of the deployed learner. */
@NullMarked
package io.flexpool.agent.home;

import org.jspecify.annotations.NullMarked;
