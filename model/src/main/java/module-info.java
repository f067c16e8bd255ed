import org.jspecify.annotations.NullMarked;

/** Fits, stores and applies linear models. */
@NullMarked
module org.blocktrack.model {
  requires transitive org.blocktrack;
  requires ch.randelshofer.fastdoubleparser;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.rng.core;
  requires org.apache.commons.rng.sampling;
  requires org.apache.commons.statistics.distribution;
  requires tools.jackson.databind;

  exports org.blocktrack.model;

  opens org.blocktrack.model.internal.data to
      tools.jackson.databind;
  opens org.blocktrack.model.internal.fit to
      tools.jackson.databind;
  opens org.blocktrack.model.internal.rows to
      tools.jackson.databind;
}
