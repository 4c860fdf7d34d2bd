/** Which gateways can be counted on, and how their logins end. */
@NullMarked
package io.flexpool.service.gateways;

import org.jspecify.annotations.NullMarked;
