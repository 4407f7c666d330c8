package dev.prefixmill.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "dev.prefixmill";

  /** A package may import only those before it. */
  private static final List<String> ORDER =
      List.of(
          "error", "json", "text", "shard", "store", "suggest", "legacy", "api", "sample", "server",
          "job", "cli", "spark");

  private static final List<String> SERVER_ORDER =
      List.of("net", "page", "http", "mirror", "scattergather", "local");

  private static final List<String> LOOKUP_ORDER =
      List.of("query", "index", "rank", "spelling", "source", "compose", "live");

  private static final List<String> CLI_ORDER = List.of("file", "inspect", "output", "command");

  /** Read from the modules' own folders, because searching Spark's jars for a package is slow. */
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(
              Stream.of("artifact-format", "sample-data", "edge-server", "compiler-job", "cli")
                  .map(
                      module ->
                          Path.of(System.getProperty("project.root"), module, "target/classes"))
                  .toList());

  @Test
  void packagesHaveNoCycles() {
    slices().matching(ROOT + ".(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void importsPointDown() {
    assertOrder(ORDER);
    String[] placed = ORDER.stream().map(ArchitectureTest::within).toArray(String[]::new);
    noClasses().should().resideOutsideOfPackages(placed).check(CLASSES);
  }

  @Test
  void importsPointDownWithinTheLookupTheServerAndTheCli() {
    assertOrder(LOOKUP_ORDER.stream().map(name -> "suggest." + name).toList());
    assertOrder(SERVER_ORDER.stream().map(name -> "server." + name).toList());
    assertOrder(CLI_ORDER.stream().map(name -> "cli." + name).toList());
  }

  @Test
  void nothingImportsWhatOnlyOlderFormatsNeed() {
    keepWithin("legacy", within("legacy"));
  }

  @Test
  void onlyTheJobsKnowSparkAndHadoop() {
    keepWithin(
        "job", "org.apache.spark..", "org.apache.hadoop..", "org.apache.parquet..", "scala..");
  }

  @Test
  void onlyTheServerKnowsHttp() {
    keepWithin("server", "io.undertow..", "org.xnio..");
  }

  @Test
  void onlyTheCommandsParseArguments() {
    keepWithin("cli", "picocli..");
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    List<JavaClass> shown = new ArrayList<>();
    for (JavaClass type : CLASSES.that(resideInAnyPackage(within("api")))) {
      shown.addAll(type.getAllRawSuperclasses());
      shown.addAll(type.getAllRawInterfaces());
      type.getMembers().stream()
          .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
          .forEach(member -> shown.addAll(member.getAllInvolvedRawTypes()));
    }
    assertThat(shown)
        .map(JavaClass::getPackageName)
        .contains(ROOT + ".api")
        .allMatch(name -> name.startsWith("java.") || name.equals(ROOT + ".api"));
  }

  private static void assertOrder(List<String> packages) {
    for (int i = 0; i < packages.size() - 1; i++) {
      String[] later =
          packages.stream().skip(i + 1).map(ArchitectureTest::within).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(within(packages.get(i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .check(CLASSES);
    }
  }

  private static void keepWithin(String name, String... libraries) {
    noClasses()
        .that()
        .resideOutsideOfPackages(within(name), within(name.equals("job") ? "spark" : name))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(libraries)
        .check(CLASSES);
  }

  private static String within(String name) {
    return ROOT + "." + name + "..";
  }
}
