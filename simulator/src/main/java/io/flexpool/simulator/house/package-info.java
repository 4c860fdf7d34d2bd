/** The paper's house and its controller. */
@NullMarked
package io.flexpool.simulator.house;

import org.jspecify.annotations.NullMarked;
