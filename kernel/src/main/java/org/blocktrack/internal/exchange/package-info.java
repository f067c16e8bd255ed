/** Threads and MPI. */
@NullMarked
package org.blocktrack.internal.exchange;

import org.jspecify.annotations.NullMarked;
