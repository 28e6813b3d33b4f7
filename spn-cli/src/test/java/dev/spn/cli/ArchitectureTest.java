package dev.spn.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.spn.api.net.Query;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateSpace;
import java.util.Set;
import java.util.stream.Collectors;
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
  void numericalMethodsKnowNothingOfNets() {
    noClasses()
        .that()
        .resideInAPackage("dev.spn.solvers.markov..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("dev.spn.api.net..", "dev.spn.api.plugin..", "dev.spn.solvers..")
                .and(
                    resideOutsideOfPackages(
                        "dev.spn.solvers.markov..",
                        "dev.spn.solvers.runtime..",
                        "dev.spn.solvers.interval.."))
                .or(
                    belongToAnyOf(
                        Ctmc.class,
                        StateSpace.class,
                        StateSpaceBuilder.class,
                        CompiledNet.class,
                        NetCompiler.class,
                        FiringRule.class)))
        .check(CODE);
  }

  @Test
  void stateSpacesKnowNothingOfProblemsOrSolvers() {
    noClasses()
        .that()
        .resideInAPackage("dev.spn.solvers.statespace..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.spn.solvers.measure..", "dev.spn.solvers.solver..")
        .check(CODE);
  }

  /** Others may ask only what a query's subject is, which every new kind has to declare. */
  @ParameterizedTest
  @CsvSource({"dev.spn.solvers.., ChainProblem", "dev.spn.sim.., EstimationProblem"})
  void oneClassOfEachEngineTellsTheKindsOfQueryApart(String module, String problem) {
    Set<String> ofSubject = Set.of("countsFirings", "isStatistic", "watchesFailures", "toString");

    noClasses()
        .that()
        .resideInAPackage(module)
        .and()
        .haveNameNotMatching(".*\\." + problem + "(\\$.*)?")
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "a constant or the identity of a Query.Kind",
                access ->
                    access.getTargetOwner().isEquivalentTo(Query.Kind.class)
                        && !ofSubject.contains(access.getName())))
        .check(CODE);
  }

  @Test
  void noTwoClassesDifferOnlyByAPlural() {
    Set<String> names =
        CODE.stream()
            .filter(JavaClass::isTopLevelClass)
            .map(JavaClass::getSimpleName)
            .collect(Collectors.toSet());

    // These two pairs are released, so they cannot be renamed.
    assertThat(
            names.stream()
                .filter(
                    name ->
                        names.contains(name + "s")
                            || names.contains(name + "es")
                            || names.contains(name.replaceFirst("y$", "ies"))
                                && name.endsWith("y")))
        .containsExactlyInAnyOrder("Plugin", "Sensitivity");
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
