/** Calls to a grid operator's servers. */
@NullMarked
package io.flexpool.protocols.http;

import org.jspecify.annotations.NullMarked;
