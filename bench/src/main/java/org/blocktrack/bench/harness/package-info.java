/** What a benchmark is made of, and how it is warmed up. */
@NullMarked
package org.blocktrack.bench.harness;

import org.jspecify.annotations.NullMarked;
