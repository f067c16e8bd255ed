package org.blocktrack.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class ChildTest {
  /** Leaves a process in a session of its own, whose parent has ended. */
  private static final String ORPHAN =
      "(setsid sleep 600 & echo $! >pid); sleep 0.1; mv pid orphan; touch orphan";

  @TempDir Path folder;

  @Test
  void aTimeOutLeavesNoProcess() throws Exception {
    ProcessHandle orphan;
    try (Child child = new Child(folder, List.of("sh", "-c", ORPHAN + "; sleep 600"))) {
      child.awaitWriteOf(folder.resolve("orphan"));
      orphan = orphan();
      assertFalse(child.process().descendants().anyMatch(orphan::equals));
      assertThrows(AssertionError.class, () -> child.finish(Duration.ofMillis(10)));
      assertTrue(runs(orphan));
    }
    assertFalse(runs(orphan));
  }

  @Test
  void aFailureLeavesNoProcess() throws Exception {
    ProcessHandle orphan;
    try (Child child = new Child(folder, List.of("sh", "-c", ORPHAN + "; exit 3"))) {
      assertEquals(3, child.finish().status());
      orphan = orphan();
      assertTrue(runs(orphan));
    }
    assertFalse(runs(orphan));
  }

  private ProcessHandle orphan() throws Exception {
    return ProcessHandle.of(Long.parseLong(Files.readString(folder.resolve("orphan")).strip()))
        .orElseThrow();
  }

  /** A dead process counts as alive until it is reaped, but has no command. */
  private static boolean runs(ProcessHandle process) {
    return process.info().command().isPresent();
  }
}
