/** The paper's experiments: the runs, the verdicts on its claims, and their report. */
@NullMarked
package org.blocktrack.validation.reproduce;

import org.jspecify.annotations.NullMarked;
