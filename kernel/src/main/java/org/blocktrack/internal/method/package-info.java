/** One file for each method but acc-vr. They know nothing of lanes. */
@NullMarked
package org.blocktrack.internal.method;

import org.jspecify.annotations.NullMarked;
