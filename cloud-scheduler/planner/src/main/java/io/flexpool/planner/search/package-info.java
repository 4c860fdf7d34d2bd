/** The solver that uses the problem's structure: only slots tie assets together. */
@NullMarked
package io.flexpool.planner.search;

import org.jspecify.annotations.NullMarked;
