/** Traces of runs, and their plots, pages and tables. Nothing here needs a script or a network. */
@NullMarked
package org.blocktrack.cli.report;

import org.jspecify.annotations.NullMarked;
