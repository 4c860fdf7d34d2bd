/** Turns users' files into rows of text, whatever they were saved as. */
@NullMarked
package io.flexpool.table;

import org.jspecify.annotations.NullMarked;
