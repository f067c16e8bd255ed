/** The commands and their options. In this module, only this package knows picocli. */
@NullMarked
package org.blocktrack.cli.command;

import org.jspecify.annotations.NullMarked;
