/** Who may call what. */
@NullMarked
package io.flexpool.service.access;

import org.jspecify.annotations.NullMarked;
