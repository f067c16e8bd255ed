/** The built-in and the host's objectives, as a solver sees them. */
@NullMarked
package org.blocktrack.internal.objective;

import org.jspecify.annotations.NullMarked;
