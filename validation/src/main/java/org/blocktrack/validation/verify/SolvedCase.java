package org.blocktrack.validation.verify;

import org.blocktrack.validation.reference.State;

/** A case, how the kernel is to run it, and where the reference says that it ends. */
record SolvedCase(
    KernelCase kernelCase, KernelSettings settings, State expected, String description) {}
