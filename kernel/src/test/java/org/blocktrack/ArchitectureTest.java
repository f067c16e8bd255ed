package org.blocktrack;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ArchitectureTest {
  /** Each may use only those after it. */
  private static final List<String> LAYERS =
      Stream.of(
              "",
              ".internal.solver",
              ".internal.method",
              ".internal.accvr",
              ".internal.rule",
              ".internal.newton",
              ".internal.objective",
              ".internal.store",
              ".internal.gradient",
              ".internal.engine",
              ".internal.compression",
              ".internal.loss",
              ".internal.graph",
              ".internal.matrix",
              ".internal.exchange",
              ".internal.simd",
              ".internal.memory",
              ".internal")
          .map(name -> "org.blocktrack" + name)
          .toList();

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.blocktrack");

  @Test
  void dependenciesPointOneWay() {
    assertEquals(
        Set.copyOf(LAYERS),
        CLASSES.stream().map(JavaClass::getPackageName).collect(Collectors.toSet()));
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(LAYERS.subList(0, layer).toArray(String[]::new))
          .check(CLASSES);
    }
  }

  @Test
  void theExportedPackageHidesNothing() {
    classes()
        .that()
        .resideInAPackage("org.blocktrack")
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .bePublic()
        .check(CLASSES);
  }

  @Test
  void onlyItsConstantNamesAMethodsDefinition() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..method", "..accvr")
        .and()
        .doNotBelongToAnyOf(Method.class)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..internal.method", "..internal.accvr")
        .check(CLASSES);
    for (Method method : Method.values()) {
      assertEquals(method.name().toLowerCase(Locale.ROOT).replace('_', '-'), method.id());
    }
  }

  @Test
  void onlyTheVectorKernelsKnowOfLanes() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..simd")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(CLASSES);
  }

  /** So every vector is cast to its exact class, and every loop has a plain form. */
  @Test
  void theTemplatesReachTheVectorApiThroughLanesAlone() {
    noClasses()
        .that()
        .haveNameNotMatching(".*[.](Float|Double|Lanes|Species|BackendChoice)[^.]*")
        .should()
        .callMethodWhere(target(owner(resideInAPackage("jdk.incubator.vector"))))
        .check(CLASSES);
  }
}
