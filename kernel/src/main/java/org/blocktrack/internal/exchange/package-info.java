/** Threads, MPI and the host's transports. */
@NullMarked
package org.blocktrack.internal.exchange;

import org.jspecify.annotations.NullMarked;
