/**
 * What is said of a gateway to people, and how a list of them is searched. It knows no database.
 */
@NullMarked
package io.flexpool.service.fleet;

import org.jspecify.annotations.NullMarked;
