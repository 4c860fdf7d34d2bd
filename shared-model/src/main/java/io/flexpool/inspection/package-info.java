/** Shows users how their files were read. */
@NullMarked
package io.flexpool.inspection;

import org.jspecify.annotations.NullMarked;
