package org.blocktrack.validation.verify;

import java.util.List;
import java.util.Set;
import org.blocktrack.Method;

/** Which methods take which settings and networks. */
final class Families {
  static final Set<Method> PUSH_SUM = Set.of(Method.ATC, Method.BLOCK_SONATA);
  static final Set<Method> GOSSIP = Set.of(Method.GSGT, Method.G_PUSH_PULL);
  static final Set<Method> DAMPED = Set.of(Method.NETWORK_DANE, Method.BLOCK_SONATA);
  static final Set<Method> DIRECTED =
      Set.of(Method.ATC, Method.BLOCK_SONATA, Method.PUSH_PULL, Method.G_PUSH_PULL, Method.S_AB);
  static final Set<Method> VARYING =
      Set.of(Method.ATC, Method.BLOCK_SONATA, Method.DIGING, Method.DSGD);
  static final List<Method> DEFERRED = List.of(Method.DRBSGT, Method.DRBSGT_MEMORY, Method.DSGT);

  private Families() {}
}
