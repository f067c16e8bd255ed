/** What every command shares: errors, progress and JSON. Not a Java API: use the command line. */
@NullMarked
package org.blocktrack.cli;

import org.jspecify.annotations.NullMarked;
