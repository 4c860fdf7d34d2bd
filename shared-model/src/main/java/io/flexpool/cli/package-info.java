/** What all commands have in common. */
@NullMarked
package io.flexpool.cli;

import org.jspecify.annotations.NullMarked;
