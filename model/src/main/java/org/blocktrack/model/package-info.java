/**
 * From a table to a linear model and back: {@link org.blocktrack.model.Trainer} fits one, and
 * {@link org.blocktrack.model.Model} loads, saves and applies it.
 */
@NullMarked
package org.blocktrack.model;

import org.jspecify.annotations.NullMarked;
