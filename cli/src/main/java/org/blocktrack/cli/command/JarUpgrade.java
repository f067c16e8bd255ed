package org.blocktrack.cli.command;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import picocli.CommandLine;

/**
 * Copies picocli's jar with its Java 5 classes raised to Java 8. The JVM leaves older ones out of
 * its start-up cache, and loading them takes a fifth of a short command.
 */
public final class JarUpgrade {
  private JarUpgrade() {}

  /** Takes the path of the copy. */
  public static void main(String[] args) throws IOException, URISyntaxException {
    copy(
        Path.of(CommandLine.class.getProtectionDomain().getCodeSource().getLocation().toURI()),
        Path.of(args[0]));
  }

  static void copy(Path original, Path target) throws IOException {
    ClassFile tool =
        ClassFile.of(
            ClassFile.StackMapsOption.GENERATE_STACK_MAPS,
            ClassFile.ClassHierarchyResolverOption.of(
                ClassHierarchyResolver.ofClassLoading(CommandLine.class.getClassLoader())));
    ClassTransform raise =
        (builder, element) ->
            builder.with(
                element instanceof ClassFileVersion
                    ? ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0)
                    : element);
    ClassTransform rewrite =
        raise.andThen(ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL));
    // Files.copy would keep the mode of a read-only installation.
    Files.write(target, Files.readAllBytes(original));
    try (FileSystem copy = FileSystems.newFileSystem(target);
        Stream<Path> entries = Files.walk(copy.getPath("/picocli"))) {
      for (Path entry : entries.filter(path -> path.toString().endsWith(".class")).toList()) {
        Files.write(entry, tool.transformClass(tool.parse(entry), rewrite));
      }
    }
  }
}
