/** Runs the pools: the loop that is due every few seconds, and its gauges. */
@NullMarked
package io.flexpool.service.operation;

import org.jspecify.annotations.NullMarked;
