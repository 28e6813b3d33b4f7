package dev.spn.cpn;

import static dev.spn.cpn.Models.SPN;
import static dev.spn.cpn.Models.assertClose;
import static dev.spn.cpn.Models.cutSets;
import static dev.spn.cpn.Models.probability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.diagram.BlockDiagram;
import dev.spn.api.net.Model;
import dev.spn.api.result.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Decision diagrams beside a count over every subset of the events. */
class CutSetsTest {
  private record Logic(String xml, IntPredicate holds) {
    /** The same, looked up in its truth table, since the checks ask for each subset many times. */
    Logic tabulated(int events) {
      BitSet table = new BitSet();
      IntStream.range(0, 1 << events).filter(holds).forEach(table::set);
      return new Logic(xml, table::get);
    }
  }

  private static Logic logic(Random random, int events, int depth, boolean coherent) {
    if (depth == 0) {
      int event = random.nextInt(events);
      return new Logic("<basic-event name='e" + event + "'/>", set -> (set >> event & 1) == 1);
    }
    List<Logic> inputs =
        Stream.generate(() -> logic(random, events, random.nextInt(depth), coherent))
            .limit(2 + random.nextInt(3))
            .toList();
    String xml = inputs.stream().map(Logic::xml).collect(Collectors.joining());
    IntUnaryOperator count = set -> (int) inputs.stream().filter(in -> in.holds.test(set)).count();
    return switch (random.nextInt(coherent ? 3 : 5)) {
      case 0 -> new Logic("<and>" + xml + "</and>", set -> count.applyAsInt(set) == inputs.size());
      case 1 -> new Logic("<or>" + xml + "</or>", set -> count.applyAsInt(set) > 0);
      case 2 ->
          new Logic("<atleast min='2'>" + xml + "</atleast>", set -> count.applyAsInt(set) > 1);
      case 3 -> new Logic("<xor>" + xml + "</xor>", set -> count.applyAsInt(set) % 2 == 1);
      default -> new Logic("<not>" + inputs.get(0).xml + "</not>", inputs.get(0).holds.negate());
    };
  }

  private static double chance(double[] chances, IntPredicate holds) {
    return IntStream.range(0, 1 << chances.length)
        .filter(holds)
        .mapToDouble(
            set ->
                IntStream.range(0, chances.length)
                    .mapToDouble(
                        event -> (set >> event & 1) == 1 ? chances[event] : 1 - chances[event])
                    .reduce(1, (a, b) -> a * b))
        .sum();
  }

  private static List<Integer> minimal(int events, IntPredicate holds) {
    List<Integer> cuts = IntStream.range(0, 1 << events).filter(holds).boxed().toList();
    return cuts.stream()
        .filter(set -> cuts.stream().filter(other -> (other & ~set) == 0).count() == 1)
        .toList();
  }

  private static Stream<Integer> listed(Findings findings) {
    return ((List<?>) findings.facts().get("cutSets"))
        .stream()
            .map(
                set ->
                    ((List<?>) set)
                        .stream()
                            .mapToInt(name -> 1 << Integer.parseInt(name.toString().substring(1)))
                            .sum());
  }

  @Property(tries = 300, seed = "7")
  void aRandomTreeHasTheCutSetsAndImportanceOfItsTruthTable(
      @ForAll long seed, @ForAll boolean coherent) {
    Random random = new Random(seed);
    double[] chances = random.doubles(2 + random.nextInt(7), 0.01, 0.6).toArray();
    Logic top = logic(random, chances.length, 4, coherent).tabulated(chances.length);
    StringBuilder xml =
        new StringBuilder("<opsa-mef><define-gate name='top'>" + top.xml + "</define-gate>");
    for (int event = 0; event < chances.length; event++) {
      xml.append(
          "<define-basic-event name='e%d'><float value='%s'/></define-basic-event>"
              .formatted(event, chances[event]));
    }
    Model tree = Models.read("tree.xml", xml + "</opsa-mef>");

    Findings all = cutSets(tree);

    List<Integer> cuts = minimal(chances.length, top.holds);
    assertThat(listed(all)).containsExactlyInAnyOrderElementsOf(cuts);
    assertThat(listed(all).map(Integer::bitCount)).isSorted();
    assertThat(listed(cutSets(tree, "max-order", "2")))
        .containsExactlyInAnyOrderElementsOf(
            cuts.stream().filter(set -> Integer.bitCount(set) <= 2).toList());
    assertClose(probability(all), chance(chances, top.holds));
    ((Map<?, ?>) all.facts().getOrDefault("importance", Map.of()))
        .forEach(
            (name, importance) ->
                assertImportance(
                    (Map<?, ?>) importance,
                    Integer.parseInt(name.toString().substring(1)),
                    chances,
                    top,
                    cuts));
  }

  private static void assertImportance(
      Map<?, ?> importance, int event, double[] chances, Logic top, List<Integer> cuts) {
    int bit = 1 << event;
    double whole = chance(chances, top.holds);
    double failed = chance(chances, set -> top.holds.test(set | bit));
    double working = chance(chances, set -> top.holds.test(set & ~bit));
    double union =
        chance(
            chances,
            set ->
                top.holds.test(set)
                    && cuts.stream().anyMatch(cut -> (cut & bit) != 0 && (cut & ~set) == 0));
    Map.of(
            "birnbaum",
            failed - working,
            "criticality",
            (failed - working) * chances[event] / whole,
            "fussellVesely",
            union / whole,
            "raw",
            failed / whole)
        .forEach(
            (name, value) ->
                assertThat((Double) importance.get(name)).as(name).isCloseTo(value, within(1e-9)));
    assertClose(1 / (Double) importance.get("rrw"), working / whole);
  }

  @Property(tries = 60, seed = "3")
  void aDiagramAndItsWrittenTreeFailAlike(@ForAll long seed) throws IOException {
    RandomDiagram random = new RandomDiagram(seed);
    Model model = Models.read("random.rbd", random.text);
    BlockDiagram diagram = BlockDiagram.of(model).orElseThrow();
    Path file = Files.createTempFile("tree", ".xml");
    SPN.write(model, file);
    Findings tree = cutSets(SPN.read(file));
    Files.delete(file);

    List<Integer> cuts =
        minimal(
            random.units.size(),
            set ->
                !diagram.isUp(
                    "S",
                    BitSet.valueOf(new long[] {set}).stream()
                        .mapToObj(random.units::get)
                        .collect(Collectors.toSet())));
    assertThat(listed(cutSets(model))).containsExactlyInAnyOrderElementsOf(cuts);
    assertThat(listed(tree)).containsExactlyInAnyOrderElementsOf(cuts);
    assertClose(probability(tree), probability(cutSets(model)));
  }

  /** Twenty of forty. */
  @Test
  void cutSetsAreCountedWithoutBeingListed() {
    String units = IntStream.range(0, 40).mapToObj(i -> "U" + i).collect(Collectors.joining(", "));

    Findings findings =
        cutSets(
            Models.read(
                "wide.rbd",
                "unit "
                    + units
                    + " { fail exp(1) repair exp(9) } system S = failsat(20, "
                    + units
                    + ")"));

    assertThat(findings.facts().get("count")).hasToString("137846528820");
    assertThat((List<?>) findings.facts().get("cutSets")).hasSize(1000);
    assertThat(findings.warnings()).anyMatch(warning -> warning.contains("independent"));
  }

  @Test
  void aUnitHasItsOwnUnavailabilityInTheLongRunAndAtATime() {
    Model markov =
        Models.read("a.rbd", "unit A { fail exp(1) repair exp(4) } system S = series(A)");
    Model general =
        Models.read("a.rbd", "unit A { fail uniform(1, 5) repair det(1) } system S = series(A)");

    assertClose(probability(cutSets(markov)), 0.2);
    assertClose(probability(cutSets(markov, "time", "0.5")), -0.2 * Math.expm1(-2.5));
    assertThat(probability(cutSets(general))).isCloseTo(0.25, within(1e-6));
  }

  @Test
  void aLongTailKeepsItsMeanOrGivesNoProbability() {
    String plant = "unit A { fail %s repair exp(0.01) } system S = series(A)";

    assertThat(
            Models.probability(
                Models.cutSets(Models.read("a.rbd", plant.formatted("lognormal(0, 2.5)")))))
        .isCloseTo(100 / (100 + Math.exp(3.125)), within(1e-7));
    assertThat(Models.cutSets(Models.read("a.rbd", plant.formatted("lognormal(0, 5)"))).facts())
        .doesNotContainKey("probability");
    assertThat(
            Models.cutSets(
                    Models.read(
                        "a.rbd", plant.formatted("exp(1) degrade immediate maintain immediate")))
                .facts())
        .doesNotContainKey("probability");
  }
}
