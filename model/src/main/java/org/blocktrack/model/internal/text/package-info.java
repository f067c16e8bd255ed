/** Messages for people, and numbers as text. */
@NullMarked
package org.blocktrack.model.internal.text;

import org.jspecify.annotations.NullMarked;
