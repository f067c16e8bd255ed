/** One file for each method. They know nothing of lanes or precision. */
@NullMarked
package org.blocktrack.internal.method;

import org.jspecify.annotations.NullMarked;
