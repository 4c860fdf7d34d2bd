/** The service's settings, its clock and its life as a process. */
@NullMarked
package io.flexpool.service;

import org.jspecify.annotations.NullMarked;
