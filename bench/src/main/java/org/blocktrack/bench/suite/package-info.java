/** What is compared with what, and the targets. */
@NullMarked
package org.blocktrack.bench.suite;

import org.jspecify.annotations.NullMarked;
