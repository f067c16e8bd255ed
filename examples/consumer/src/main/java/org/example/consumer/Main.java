package org.example.consumer;

import java.io.IOException;
import org.blocktrack.Backend;

/** Runs every example. A wrong answer, or the scalar backend, ends it with status 1. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    Backend backend = Backend.current();
    Check.that(backend.vectorBits() > 0, "SIMD is not running: " + backend.reason());
    boolean modular = Backend.class.getModule().isNamed();
    IO.println(backend.name() + " on the " + (modular ? "module path" : "class path"));
    BuiltInObjective.run();
    OwnGradient.run();
    OwnLoop.askAndTell();
    OwnLoop.overOwnMemory();
    Resume.run();
    FiveProcesses.run();
  }
}
