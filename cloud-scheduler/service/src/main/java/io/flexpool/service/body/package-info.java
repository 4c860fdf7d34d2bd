/** Reads and writes the API's records as JSON, and describes them for OpenAPI. */
@NullMarked
package io.flexpool.service.body;

import org.jspecify.annotations.NullMarked;
