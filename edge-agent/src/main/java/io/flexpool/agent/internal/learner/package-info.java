/** What an agent needs of a learner. */
@NullMarked
package io.flexpool.agent.internal.learner;

import org.jspecify.annotations.NullMarked;
