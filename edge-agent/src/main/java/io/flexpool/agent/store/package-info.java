/** The state folder: what a gateway keeps over power loss. */
@NullMarked
package io.flexpool.agent.store;

import org.jspecify.annotations.NullMarked;
