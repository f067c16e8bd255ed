/** Bytes, lines, fields and numbers: what every reader of a user's file shares. */
@NullMarked
package org.blocktrack.cli.data.input;

import org.jspecify.annotations.NullMarked;
