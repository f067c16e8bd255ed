/** A saved model's exports and predictions. */
@NullMarked
package org.blocktrack.cli.model;

import org.jspecify.annotations.NullMarked;
