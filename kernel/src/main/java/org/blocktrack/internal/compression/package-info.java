/** Turns a row into a short message, and back. */
@NullMarked
package org.blocktrack.internal.compression;

import org.jspecify.annotations.NullMarked;
