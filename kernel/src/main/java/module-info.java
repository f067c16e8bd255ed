import org.jspecify.annotations.NullMarked;

/** Decentralized gradient tracking on flat off-heap buffers. */
@NullMarked
module org.blocktrack {
  requires static transitive org.jspecify;
  requires static jdk.incubator.vector;
  requires jdk.management;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.rng.core;

  exports org.blocktrack;
}
