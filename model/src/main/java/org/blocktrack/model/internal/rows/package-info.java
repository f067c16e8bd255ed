/** Rows as a source gives them, with their columns, labels and gaps. */
@NullMarked
package org.blocktrack.model.internal.rows;

import org.jspecify.annotations.NullMarked;
