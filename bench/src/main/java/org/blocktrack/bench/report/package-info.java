/** From timings to ratios, tables and the chart. */
@NullMarked
package org.blocktrack.bench.report;

import org.jspecify.annotations.NullMarked;
