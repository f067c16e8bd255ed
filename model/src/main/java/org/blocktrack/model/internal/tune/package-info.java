/** Cross-validation along a path of penalties. */
@NullMarked
package org.blocktrack.model.internal.tune;

import org.jspecify.annotations.NullMarked;
