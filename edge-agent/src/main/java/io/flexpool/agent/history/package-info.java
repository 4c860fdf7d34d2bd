/** What the building did, slot by slot. */
@NullMarked
package io.flexpool.agent.history;

import org.jspecify.annotations.NullMarked;
