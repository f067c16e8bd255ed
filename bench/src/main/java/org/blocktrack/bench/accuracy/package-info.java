/** Time to a true gap: ours, and liblinear-java's. */
@NullMarked
package org.blocktrack.bench.accuracy;

import org.jspecify.annotations.NullMarked;
