package org.blocktrack.cli.command;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.Child;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherScriptTest {
  @Test
  void withoutAJdkItSaysWhatToInstall(@TempDir Path folder) throws Exception {
    Path launcher = Path.of(System.getProperty("blocktrack.root"), "blocktrack");
    Child.run(folder, List.of("env", "BLOCKTRACK_JDK=" + folder, "sh", launcher, "fit"))
        .assertRefused("Install one (Eclipse Temurin 25");
  }
}
