/** Estimators for Spark ML, whose tasks talk to each other and not to the driver. */
@NullMarked
package org.blocktrack.spark;

import org.jspecify.annotations.NullMarked;
