/** The daily cycle: forecast, request, plan and setpoints. */
@NullMarked
package io.flexpool.service.cycle;

import org.jspecify.annotations.NullMarked;
