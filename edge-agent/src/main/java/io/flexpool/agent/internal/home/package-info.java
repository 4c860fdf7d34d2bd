/** The deployed learner: it fits a lived-in home to its history, and offers it as a store. */
@NullMarked
package io.flexpool.agent.internal.home;

import org.jspecify.annotations.NullMarked;
