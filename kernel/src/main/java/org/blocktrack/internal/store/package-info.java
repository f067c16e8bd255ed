/** The checkpoint format. */
@NullMarked
package org.blocktrack.internal.store;

import org.jspecify.annotations.NullMarked;
