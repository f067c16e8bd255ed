/** Not part of the API: anything here may change in any release. */
@NullMarked
package org.blocktrack.internal;

import org.jspecify.annotations.NullMarked;
