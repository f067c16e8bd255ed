/** JMH suites and the peers they are measured against. */
@NullMarked
package org.blocktrack.bench;

import org.jspecify.annotations.NullMarked;
