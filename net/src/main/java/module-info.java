import org.jspecify.annotations.NullMarked;

/** A transport over TCP and TLS. */
@NullMarked
module org.blocktrack.net {
  requires transitive org.blocktrack;
  requires org.bouncycastle.provider;

  exports org.blocktrack.net;
}
