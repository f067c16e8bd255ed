/** Saved models, their exports, and the command that applies them. */
@NullMarked
package org.blocktrack.cli.model;

import org.jspecify.annotations.NullMarked;
