/** How far baselines and plans can be trusted. */
@NullMarked
package io.flexpool.planner.diary.internal.risk;

import org.jspecify.annotations.NullMarked;
