/** What the people in the building see of their gateway: a page for a phone, and Home Assistant. */
@NullMarked
package io.flexpool.agent.household;

import org.jspecify.annotations.NullMarked;
