package dev.spn.cpn;

import static dev.spn.cpn.Models.SPN;
import static dev.spn.cpn.Models.assertClose;
import static dev.spn.cpn.Models.example;
import static dev.spn.cpn.Models.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.diagram.BlockDiagram;
import dev.spn.api.diagram.Fraction;
import dev.spn.api.net.Model;
import dev.spn.api.source.ModelException;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockDiagramTest {
  private static final String UNITS = "unit A, B, C, D, E { fail exp(1) repair exp(4) }\n";

  private static Model read(String text) {
    return Models.read("plant.rbd", text);
  }

  private static BlockDiagram diagram(String system) {
    return BlockDiagram.of(read(UNITS + "system S = " + system)).orElseThrow();
  }

  @Test
  void thePlantHasItsImpactFactorsAndStopFunction() {
    BlockDiagram plant = BlockDiagram.of(example("plant.rbd")).orElseThrow();
    Set<String> failed = Set.of("E3", "E4", "E5", "E6", "E8");

    assertThat(Stream.of("E1", "E2", "E3", "E6", "S212").map(part -> plant.impact(part).toString()))
        .containsExactly("1", "1/2", "1/8", "1/2", "1/2");
    assertThat(plant.stop("S", failed)).isEqualTo(Fraction.of(7, 8));
    assertThat(plant.isUp("S", failed)).isTrue();
    assertThat(plant.runs("E9", failed)).isTrue();
    assertThat(plant.runs("E9", Set.of("E2"))).isFalse();
  }

  @Test
  void halfFailedBranchesDoNotStopAVote() {
    BlockDiagram vote = diagram("atleast(3, parallel(A, B), parallel(C, D), E)");

    assertThat(vote.stop("S", Set.of("A", "C"))).isEqualTo(Fraction.of(1, 3));
    assertThat(vote.isUp("S", Set.of("A", "C"))).isTrue();
    assertThat(vote.isUp("S", Set.of("E"))).isFalse();
  }

  @Test
  void aWeightedBlockSharesItsImpactByWeight() {
    BlockDiagram weighted = diagram("weighted(4, 3*A, 2*B, C)");

    assertThat(weighted.impact("B")).isEqualTo(Fraction.of(1, 3));
    assertThat(weighted.isUp("S", Set.of("B"))).isTrue();
    assertThat(weighted.isUp("S", Set.of("A"))).isFalse();
  }

  @Test
  void aSharedUnitRunsWhileAnyOfItsBranchesDoes() {
    BlockDiagram shared = diagram("parallel(series(A, B), series(A, C), D)");

    assertThat(shared.runs("A", Set.of("B"))).isTrue();
    assertThat(shared.runs("A", Set.of("B", "C"))).isFalse();
  }

  /** Only one unit can be down at a time: A = 1 / (1 + 3/4), not (4/5)^3. */
  @Test
  void unitsOfAStoppedSeriesDoNotFail() {
    assertClose(value(read(UNITS + "system S = series(A, B, C)"), "steady(up(S))"), 4.0 / 7);
  }

  /** A cycle is good for 1, degraded for 1/4, and in one case of four failed for 2. */
  @Test
  void maintenanceAndRepairHaveThroughputsByUnitAndInTotal() {
    Model model =
        read(
            """
            unit A, B { degrade exp(1) wearout exp(1) maintain exp(3) repair exp(0.5) }
            system S = parallel(A, B)
            """);

    assertClose(value(model, "throughput(maintain(A))"), 0.75 / 1.75);
    assertClose(value(model, "throughput(repair)"), 2 * 0.25 / 1.75);
  }

  @Test
  void likeFansAreCountedNotToldApart() {
    assertThat(SPN.solve(example("fans.rbd")).states().orElseThrow().tangible()).isEqualTo(95);
  }

  @Test
  void aUnitInNoBlockGetsAWarning() {
    assertThat(SPN.solve(read(UNITS + "system S = parallel(A, B, C, D)")).warnings())
        .anyMatch(warning -> warning.contains("plant.rbd:1:") && warning.contains("E"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          system S = series(A, X) block X = parallel(B, S)  | S -> X
          system S = series(A, Bb)                          | Bb
          system S = atleast(3, A, B)                       | 2
          system S = failsat(0, A, B)                       | 1
          system S = paralel(A, B)                          | parallel
          """)
  void aFaultIsNamedWithItsLine(String line, String mentioned) {
    assertThatThrownBy(() -> read(UNITS + line).net())
        .isInstanceOf(ModelException.class)
        .hasMessageStartingWith("plant.rbd:2:")
        .satisfies(
            error ->
                assertThat(error.getMessage().substring(14).replace(line, "")).contains(mentioned));
  }
}
