/** The fit, compare and predict commands, and their options. Only this package knows picocli. */
@NullMarked
package org.blocktrack.cli.command;

import org.jspecify.annotations.NullMarked;
