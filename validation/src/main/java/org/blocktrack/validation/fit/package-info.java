/** The fit and compare commands. */
@NullMarked
package org.blocktrack.validation.fit;

import org.jspecify.annotations.NullMarked;
