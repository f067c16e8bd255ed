package org.blocktrack.validation.reference;

/**
 * A method on plain arrays. {@link Reference} finds it by its name: the twin of {@code
 * network-dane} is this package's {@code NetworkDane}.
 */
interface Twin {
  State run(Case run);
}
