/** One streaming reader for each data format, chosen by the file's content. */
@NullMarked
package org.blocktrack.cli.data.format;

import org.jspecify.annotations.NullMarked;
