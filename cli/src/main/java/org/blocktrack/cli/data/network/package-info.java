/** Networks from names, graph files and weight matrices. */
@NullMarked
package org.blocktrack.cli.data.network;

import org.jspecify.annotations.NullMarked;
