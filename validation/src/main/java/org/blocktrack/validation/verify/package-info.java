/** The verify and replay commands, which hold the kernel to the reference and to given cases. */
@NullMarked
package org.blocktrack.validation.verify;

import org.jspecify.annotations.NullMarked;
