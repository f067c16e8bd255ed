package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.classfile.ClassFile;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class JarUpgradeTest {
  @Test
  void aReadOnlyJarGivesAWritableCopyWithNewerClasses(@TempDir Path folder) throws Exception {
    Path installed = folder.resolve("installed.jar");
    Files.copy(
        Path.of(CommandLine.class.getProtectionDomain().getCodeSource().getLocation().toURI()),
        installed);
    Files.setPosixFilePermissions(installed, Set.of(PosixFilePermission.OWNER_READ));
    Path copy = folder.resolve("copy.jar");
    JarUpgrade.copy(installed, copy);
    assertTrue(Files.getPosixFilePermissions(copy).contains(PosixFilePermission.OWNER_WRITE));
    try (FileSystem jar = FileSystems.newFileSystem(copy)) {
      assertEquals(
          ClassFile.JAVA_8_VERSION,
          ClassFile.of().parse(jar.getPath("/picocli/CommandLine.class")).majorVersion());
    }
  }
}
