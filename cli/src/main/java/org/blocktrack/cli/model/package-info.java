/** Saved models, their exports and their predictions. */
@NullMarked
package org.blocktrack.cli.model;

import org.jspecify.annotations.NullMarked;
