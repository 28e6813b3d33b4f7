package dev.spn.solvers.statespace.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.net.Model;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import dev.spn.solvers.statespace.PlainReachabilityGraph;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import java.nio.file.Path;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SymbolicStateCountTest {
  private static final int AMPLE = 1_000_000;

  private final Spn spn = Spn.load();

  private ExploredSpace explore(Model model) {
    return (ExploredSpace) spn.study(model, Options.defaults()).stateSpace();
  }

  private Model example(String file) {
    return spn.read(Path.of(System.getProperty("examples"), file));
  }

  @Property(tries = 150, seed = "1")
  void aNetWithFixedArcsAndRatesHasAsManyStatesAsTheFiringRuleReaches(@ForAll long seed) {
    String net = plainNet(new Random(seed));
    ExploredSpace space = explore(spn.parse(net));

    assertThat(SymbolicStateCount.of(space.packedNet(), AMPLE))
        .as(net)
        .contains(new SymbolicStateCount(plainCount(space), true));
  }

  private static int plainCount(ExploredSpace space) {
    return new PlainReachabilityGraph(space.packedNet().compiled()).size();
  }

  private static String plainNet(Random random) {
    int places = 2 + random.nextInt(6);
    StringBuilder text = new StringBuilder();
    for (int place = 0; place < places; place++) {
      text.append(
          "place P%d = %d capacity %d\n"
              .formatted(place, random.nextInt(4), 3 + random.nextInt(2)));
    }
    for (int t = 3 + random.nextInt(8); t > 0; t--) {
      text.append(
              "transition t%d: %s -> %s @ exp(1)"
                  .formatted(t, arcs(random, places), arcs(random, places)))
          .append(random.nextInt(4) == 0 ? " unless 2*P" + random.nextInt(places) + "\n" : "\n");
    }
    return text.toString();
  }

  private static String arcs(Random random, int places) {
    int first = random.nextInt(places);
    String one = (1 + random.nextInt(2)) + "*P" + first;
    return new String[] {"", one, one, one + " + P" + (first + 1) % places}[random.nextInt(4)];
  }

  @Test
  void aGuardedTransitionFiresOnlyWhereItIsSureToBeEnabled() {
    String net =
        """
        place A capacity 4, B capacity 9
        transition a: -> A @ exp(1 + #A)
        transition b: -> B @ exp(1) when #B < 2
        """;

    assertThat(SymbolicStateCount.of(explore(spn.parse(net)).packedNet(), AMPLE))
        .contains(new SymbolicStateCount(5 * 3, false));
  }

  @Property(tries = 300, seed = "2")
  void withGuardsAndChangingRatesItNeverCountsTooMany(@ForAll long seed) {
    Random random = new Random(seed);
    String[] timings = {
      "exp(1)",
      "exp(#P0)",
      "exp(1 / (1 + #P1))",
      "exp(max(0, 2 - #P0))",
      "exp(1) when #P0 < 2 || #P1 == 3",
      "exp(1) when #P0 != #P1",
      "exp(1) when (#P0 + #P1) % 2 == 0",
      "exp(#P1 > 1 ? 0 : 1) when !(#P0 == 2)"
    };
    String net =
        Pattern.compile("exp\\(1\\)")
            .matcher(plainNet(random))
            .replaceAll(match -> timings[random.nextInt(timings.length)]);
    ExploredSpace space = explore(spn.parse(net));

    assertThat(SymbolicStateCount.of(space.packedNet(), AMPLE).orElseThrow().states())
        .as(net)
        .isBetween(1.0, (double) plainCount(space));
  }

  @Test
  void unitsThatWearOnlyWhileTheyRunAreCountedInFull() {
    StringBuilder text =
        new StringBuilder("let running = #Down0 * #Down1 * #Down2 * #Down3 == 0\n");
    for (int unit = 0; unit < 4; unit++) {
      text.append(
          """
          place Up@@ = 1, Down@@
          transition fail@@: Up@@ -> Down@@ @ exp(1) when running && #Down@@ == 0
          transition mend@@: Down@@ -> Up@@ @ exp(1)
          """
              .replace("@@", Integer.toString(unit)));
    }
    String net = text.toString();

    assertThat(SymbolicStateCount.of(explore(spn.parse(net)).packedNet(), AMPLE))
        .contains(new SymbolicStateCount(16, false));
  }

  @Test
  void thereIsNoneWithImmediateTransitionsOrPastTheBudget() {
    assertThat(SymbolicStateCount.of(explore(example("fms.spn")).packedNet(), AMPLE)).isEmpty();
    assertThat(SymbolicStateCount.of(explore(example("kanban.spn")).packedNet(), 10)).isEmpty();
  }

  /** The count is that of Miner and Ciardo (ICATPN 1999), and follows a closed form. */
  @Test
  void aBillionStatesAreRefusedWithTheirNumberAndTheirMemory() {
    assertThatThrownBy(
            () -> spn.study(example("kanban.spn").with("n", 10), Options.defaults()).ctmc())
        .isInstanceOf(AnalysisException.class)
        .hasMessageContainingAll("1,005,927,208", "would need about", "GiB");
  }
}
