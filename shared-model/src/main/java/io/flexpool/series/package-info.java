/** Values by slot, their quantities and units, and what a user says about a file. */
@NullMarked
package io.flexpool.series;

import org.jspecify.annotations.NullMarked;
