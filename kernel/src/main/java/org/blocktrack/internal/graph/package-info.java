/** Mixing weights and their spectra. */
@NullMarked
package org.blocktrack.internal.graph;

import org.jspecify.annotations.NullMarked;
