package org.blocktrack.validation.reproduce;

import org.blocktrack.Method;

/** All that fixes a run in a setting, but for the seed. */
record Trial(Method method, Graph graph, Step step, long iterations) {}
