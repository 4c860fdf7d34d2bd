/** The command that makes keys. */
@NullMarked
package io.flexpool.protocols.cli;

import org.jspecify.annotations.NullMarked;
