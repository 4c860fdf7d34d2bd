/** Making and checking passwords and tokens. */
@NullMarked
package io.flexpool.secret;

import org.jspecify.annotations.NullMarked;
