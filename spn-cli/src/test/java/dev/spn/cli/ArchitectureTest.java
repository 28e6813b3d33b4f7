package dev.spn.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.spn");

  @ParameterizedTest
  @CsvSource({
    "dev.spn.api.., javax.xml.stream..",
    "dev.spn.cpn.., dev.spn.cpn..",
    "dev.spn.core.., com.google.inject.. org.apache.commons.math3.. org.apache.commons.rng..",
    "dev.spn.solvers.., org.ejml.. org.apache.commons.math3..",
    "dev.spn.sim.., org.apache.commons.math3.. org.objectweb.asm..",
    "dev.spn.pnml.., javax.xml.stream..",
    "dev.spn.tools.., dev.spn.tools..",
    "dev.spn.report.., org.eclipse.elk.. org.eclipse.emf..",
    "dev.spn.cli.., dev.spn.core dev.spn.core.file picocli.. com.fasterxml.jackson.core.."
  })
  void aModuleUsesOnlyWhatTheModuleTableAllows(String module, String libraries) {
    String[] allowed = (module + " dev.spn.api.. java.. org.jspecify.. " + libraries).split(" ");

    classes()
        .that()
        .resideInAPackage(module)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(CODE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.spn.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void librariesNeitherPrintNorExit() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.spn.cli..")
        .should(ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(CODE);
  }

  @Test
  void staticFieldsAreFinal() {
    fields().that().areStatic().should().beFinal().check(CODE);
  }
}
