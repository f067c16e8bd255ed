/** From rows to samples: measuring, preprocessing, splitting and storing. */
@NullMarked
package org.blocktrack.model.internal.data;

import org.jspecify.annotations.NullMarked;
