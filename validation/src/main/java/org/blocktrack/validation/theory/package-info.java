/** Tests the paper's lemmas, recursions and rates on runs of the kernel. */
@NullMarked
package org.blocktrack.validation.theory;

import org.jspecify.annotations.NullMarked;
