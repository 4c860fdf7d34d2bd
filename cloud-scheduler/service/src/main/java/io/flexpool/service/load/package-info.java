/** The grid's measured load: its readings, and its forecast. */
@NullMarked
package io.flexpool.service.load;

import org.jspecify.annotations.NullMarked;
