/** The same iteration, written with other tools. */
@NullMarked
package org.blocktrack.bench.peer;

import org.jspecify.annotations.NullMarked;
