/**
 * Joins processes on different machines by TCP and TLS 1.3, with no server. See {@link
 * org.blocktrack.net.Mesh}.
 */
@NullMarked
package org.blocktrack.net;

import org.jspecify.annotations.NullMarked;
