/** Saved models, their exports, and the command that applies them. */
@NullMarked
package org.blocktrack.validation.model;

import org.jspecify.annotations.NullMarked;
