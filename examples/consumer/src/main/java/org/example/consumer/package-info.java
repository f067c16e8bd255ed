/** The kernel at each of its three depths, on problems whose optima are known. */
@NullMarked
package org.example.consumer;

import org.jspecify.annotations.NullMarked;
