/** Puts a solver together from its settings, and runs, measures and saves it. */
@NullMarked
package org.blocktrack.internal.solver;

import org.jspecify.annotations.NullMarked;
