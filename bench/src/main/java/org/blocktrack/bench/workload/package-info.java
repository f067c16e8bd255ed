/** The problems that are timed, and their data. */
@NullMarked
package org.blocktrack.bench.workload;

import org.jspecify.annotations.NullMarked;
