/** Turns a user's file or a generated problem into off-heap samples, split over agents. */
@NullMarked
package org.blocktrack.cli.data;

import org.jspecify.annotations.NullMarked;
