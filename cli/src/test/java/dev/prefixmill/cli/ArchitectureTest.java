package dev.prefixmill.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "dev.prefixmill";

  /** A package may import only those before it. */
  private static final List<String> ORDER =
      List.of(
          "error", "json", "text", "shard", "store", "suggest", "api", "sample", "server", "job",
          "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @Test
  void packagesHaveNoCycles() {
    slices().matching(ROOT + ".(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void importsPointDown() {
    List<String> placed = new ArrayList<>();
    for (String name : ORDER) {
      placed.add(within(name));
      String[] allowed = placed.toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(within(name))
          .should()
          .dependOnClassesThat(
              resideInAnyPackage(ROOT + "..").and(not(resideInAnyPackage(allowed))))
          .check(CLASSES);
    }
    noClasses().should().resideOutsideOfPackages(placed.toArray(String[]::new)).check(CLASSES);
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

  private static void keepWithin(String name, String... libraries) {
    noClasses()
        .that()
        .resideOutsideOfPackage(within(name))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(libraries)
        .check(CLASSES);
  }

  private static String within(String name) {
    return ROOT + "." + name + "..";
  }
}
