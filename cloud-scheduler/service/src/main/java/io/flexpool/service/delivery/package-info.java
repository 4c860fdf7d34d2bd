/** Sets what was measured against what was committed. */
@NullMarked
package io.flexpool.service.delivery;

import org.jspecify.annotations.NullMarked;
