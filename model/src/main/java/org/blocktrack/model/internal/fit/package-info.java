/** From samples to a model and its scores, and the model file. */
@NullMarked
package org.blocktrack.model.internal.fit;

import org.jspecify.annotations.NullMarked;
