/** The gateway's logic. It takes values and a clock, and returns values. */
@NullMarked
package io.flexpool.agent;

import org.jspecify.annotations.NullMarked;
