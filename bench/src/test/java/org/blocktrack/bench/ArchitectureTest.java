package org.blocktrack.bench;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** It is here because this module sees all the others. */
@Tag("slow")
class ArchitectureTest {
  private static final JavaClasses CLASSES = importOurs();

  private static JavaClasses importOurs() {
    // The rules need only the names of other classes, and reading those is slow.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(new ImportOption.DoNotIncludeTests())
        .importPackages("org.blocktrack");
  }

  @Test
  void modulesDependOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("kernel")
        .definedBy("org.blocktrack", "org.blocktrack.internal..")
        .layer("model")
        .definedBy("org.blocktrack.model..")
        .layer("net")
        .definedBy("org.blocktrack.net..")
        .layer("cli")
        .definedBy("org.blocktrack.cli..")
        .layer("validation")
        .definedBy("org.blocktrack.validation..")
        .layer("bench")
        .definedBy("org.blocktrack.bench..")
        .whereLayer("kernel")
        .mayNotAccessAnyLayer()
        .whereLayer("model")
        .mayOnlyAccessLayers("kernel")
        .whereLayer("net")
        .mayOnlyAccessLayers("kernel")
        .whereLayer("cli")
        .mayOnlyAccessLayers("kernel", "model", "net")
        .whereLayer("validation")
        .mayOnlyAccessLayers("kernel", "model", "cli")
        .check(CLASSES);
  }

  @Test
  void modelNetAndCliUseOnlyWhatTheKernelExports() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "org.blocktrack.model..", "org.blocktrack.net..", "org.blocktrack.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.blocktrack.internal..")
        .check(CLASSES);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyCommandsUsePicocli() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.blocktrack.cli.command")
        .and()
        .haveNameNotMatching("org[.]blocktrack[.](validation|bench)[.].*Command([$].*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(CLASSES);
  }

  @Test
  void theReferenceUsesNothingButTheJdk() {
    String reference = "org.blocktrack.validation.reference..";
    classes()
        .that()
        .resideInAPackage(reference)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(reference, "java..", "org.jspecify..")
        .check(CLASSES);
  }
}
