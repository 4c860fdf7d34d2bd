/** Tells people what has gone wrong, by e-mail and by webhook. */
@NullMarked
package io.flexpool.service.alerts;

import org.jspecify.annotations.NullMarked;
