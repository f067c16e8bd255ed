/** Networks from names, edge lists and weight matrices. */
@NullMarked
package org.blocktrack.cli.data.network;

import org.jspecify.annotations.NullMarked;
