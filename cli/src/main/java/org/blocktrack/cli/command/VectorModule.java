package org.blocktrack.cli.command;

/**
 * A JVM that starts with an incubator module cannot use most of its start-up cache. So where the
 * launcher has a cache it leaves the vector module out, and lets this load it, as the JVM loads the
 * modules of a late agent. A cache exists only if {@link Rehearsal} has done so on the same JDK.
 */
final class VectorModule {
  private static final String PACKAGE = "jdk.internal.module";

  private VectorModule() {}

  static void loadIfAllowed() {
    if (Object.class.getModule().isExported(PACKAGE, VectorModule.class.getModule())) {
      try {
        Class.forName(PACKAGE + ".Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, "jdk.incubator.vector");
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(
            "The vector module could not be loaded. Set BLOCKTRACK_CACHE=off.", e);
      }
    }
  }
}
