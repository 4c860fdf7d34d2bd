/** Shares a pool's commitment among its activated assets. */
@NullMarked
package io.flexpool.planner.dispatch;

import org.jspecify.annotations.NullMarked;
