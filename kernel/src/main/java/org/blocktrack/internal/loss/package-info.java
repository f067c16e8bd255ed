/** The losses of a row's margins. */
@NullMarked
package org.blocktrack.internal.loss;

import org.jspecify.annotations.NullMarked;
