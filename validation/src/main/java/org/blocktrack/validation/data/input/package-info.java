/** Bytes, lines, fields and numbers: what every reader of a user's file shares. */
@NullMarked
package org.blocktrack.validation.data.input;

import org.jspecify.annotations.NullMarked;
