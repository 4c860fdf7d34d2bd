/** The deployed method: it learns a lived-in home from its history, and offers it as a store. */
@NullMarked
package io.flexpool.agent.home;

import org.jspecify.annotations.NullMarked;
