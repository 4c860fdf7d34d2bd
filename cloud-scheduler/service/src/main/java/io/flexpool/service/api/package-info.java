/** The REST API. */
@NullMarked
package io.flexpool.service.api;

import org.jspecify.annotations.NullMarked;
