/** The comfort margins on which the guard and the offers must agree. */
@NullMarked
package io.flexpool.agent.internal.comfort;

import org.jspecify.annotations.NullMarked;
