/** What the agent knows of its building without learning it. */
@NullMarked
package io.flexpool.agent.building;

import org.jspecify.annotations.NullMarked;
