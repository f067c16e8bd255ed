/** The eager and deferred ways to keep and mix X and Y. */
@NullMarked
package org.blocktrack.internal.engine;

import org.jspecify.annotations.NullMarked;
