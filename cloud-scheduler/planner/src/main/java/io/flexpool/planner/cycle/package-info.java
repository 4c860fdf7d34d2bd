/** The operating loop that the service and the study share: plan, repair, and review. */
@NullMarked
package io.flexpool.planner.cycle;

import org.jspecify.annotations.NullMarked;
