package io.centralitystream;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Holds the floors that docs/architecture.md describes. */
class ArchitectureTest {
  private static final String ROOT = "io.centralitystream";
  private static final JavaClasses PRODUCT = importProduct();

  @Test
  void eachFloorUsesOnlyThoseBelowIt() {
    var floors = layeredArchitecture().consideringAllDependencies();
    for (String floor : new String[] {"cli", "report", "pipeline", "metrics", "paths", "graph"}) {
      floors = floors.layer(floor).definedBy(in(floor));
    }
    floors
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("report")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("pipeline")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("metrics")
        .mayOnlyBeAccessedByLayers("cli", "report", "pipeline")
        .whereLayer("paths")
        .mayOnlyBeAccessedByLayers("cli", "report", "pipeline", "metrics")
        .whereLayer("graph")
        .mayOnlyBeAccessedByLayers("cli", "report", "pipeline", "metrics", "paths")
        .check(PRODUCT);
  }

  @Test
  void kernelsKnowNothingOfFlink() {
    noClasses()
        .that()
        .resideInAnyPackage(in("metrics"), in("paths"), in("graph"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.flink..", in("records"), in("codec"))
        .check(PRODUCT);
  }

  @Test
  void flinkAloneSpreadsTheWork() {
    noClasses()
        .that()
        .resideInAnyPackage(in("pipeline"), in("metrics"), in("paths"), in("graph"))
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java.lang.Thread|java.util.concurrent.(.*Executor(s|Service)?|ForkJoin.*)")
        .check(PRODUCT);
  }

  @Test
  void thePipelineKnowsNoSourceOrSink() {
    noClasses()
        .that()
        .resideInAPackage(in("pipeline"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(in("file"), in("folder"), in("kafka"), in("postgres"))
        .check(PRODUCT);
  }

  @Test
  void stagesDoNotReachBack() {
    slices().matching(ROOT + ".pipeline.(*)").should().beFreeOfCycles().check(PRODUCT);
  }

  private static JavaClasses importProduct() {
    // The rules go by name, so Flink's own classes need not be read.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
        .importPackages(ROOT);
  }

  private static String in(String floor) {
    return ROOT + "." + floor + "..";
  }
}
