/** JSON without reflection, so that gateways stay small and native images need no metadata. */
@NullMarked
package io.flexpool.json;

import org.jspecify.annotations.NullMarked;
