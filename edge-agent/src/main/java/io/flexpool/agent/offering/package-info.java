/** What an owner lets a building offer, and how far its record is trusted. */
@NullMarked
package io.flexpool.agent.offering;

import org.jspecify.annotations.NullMarked;
