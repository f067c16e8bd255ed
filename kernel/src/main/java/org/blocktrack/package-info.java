/** Decentralized gradient tracking. */
@NullMarked
package org.blocktrack;

import org.jspecify.annotations.NullMarked;
