/** What a method is written in: its definition, its update rule and its default steps. */
@NullMarked
package org.blocktrack.internal.rule;

import org.jspecify.annotations.NullMarked;
