/** Every method on plain arrays, written to be read. It shares no code with the kernel. */
@NullMarked
package org.blocktrack.validation.reference;

import org.jspecify.annotations.NullMarked;
