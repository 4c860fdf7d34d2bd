/** How a pool's plans follow their inputs. It knows no database, broker or framework. */
@NullMarked
package io.flexpool.service.operation.rules;

import org.jspecify.annotations.NullMarked;
