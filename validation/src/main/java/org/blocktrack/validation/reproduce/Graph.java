package org.blocktrack.validation.reproduce;

import java.util.Locale;
import org.blocktrack.Network;

/** The paper's two networks. */
enum Graph {
  COMPLETE,
  RING;

  Network of(int agents) {
    return this == RING ? Network.ring(agents) : Network.complete(agents);
  }

  String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
