package dev.spn.solvers.statespace.generator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.service.Options;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.core.Spn;
import dev.spn.solvers.RandomGspn;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A generator that is worked out from the markings has the very digits of the stored one. */
class OnTheFlyGeneratorTest {
  private static final Workers TWO_THREADS =
      new Workers() {
        @Override
        public int count() {
          return 2;
        }

        @Override
        public void run(int tasks, IntConsumer task) {
          IntStream.range(0, tasks).parallel().forEach(task);
        }
      };

  private final Spn spn = Spn.load();

  @Property(tries = 10, seed = "1")
  void onRandomNetsWithGuardsAndVanishingMarkings(@ForAll long seed) {
    String net = new RandomGspn(new Random(seed)).toString();

    assertRecomputed(spn.study(spn.parse(net), Options.defaults()).ctmc(), 0);
  }

  @ParameterizedTest
  @CsvSource({"fms.spn, 4, 0", "fms.spn, 4, 1", "fms.spn, 4, 99", "kanban.spn, 3, 2"})
  void withAnyShareStored(String file, int n, int batches) {
    Path path = Path.of(System.getProperty("examples"), file);

    double share =
        assertRecomputed(
            spn.study(spn.read(path).with("n", n), Options.defaults()).ctmc(), batches);

    assertThat(share == 1).isEqualTo(batches == 0);
    assertThat(share == 0).isEqualTo(batches == 99);
  }

  @ParameterizedTest
  @CsvSource({"0", "99"})
  void withLoopsTwinEdgesAndManyDistinctRates(int batches) {
    String net =
        """
        place Q capacity 9000
        transition come: -> Q @ exp(1 + #Q / 7)
        transition twin: -> Q @ exp(2)
        transition stay: Q -> Q @ exp(3)
        transition leave: (min(#Q, 3))*Q -> @ exp(4)
        """;

    assertRecomputed(spn.study(spn.parse(net), Options.defaults()).ctmc(), batches);
  }

  /** In a full word, one more part is the same change of its bits as three fewer and a box. */
  @Test
  void withTwoChangesOfOneTransitionThatPackAlike() {
    String flags =
        IntStream.range(0, 59).mapToObj(i -> ", Flag" + i + " = 1").collect(Collectors.joining());
    String net =
        "place Parts = 3 capacity 3, Boxes = 3 capacity 3"
            + flags
            + """

            let full = #Parts == 3
            transition make: (3*full)*Parts -> (1 - full)*Parts + (full)*Boxes @ exp(2)
            transition ship: Boxes -> @ exp(0.6)
            transition scrap: Parts -> @ exp(0.1)
            """;

    assertRecomputed(spn.study(spn.parse(net), Options.defaults()).ctmc(), 0);
  }

  private static double assertRecomputed(Ctmc stored, int batches) {
    ExploredSpace space = (ExploredSpace) stored.states();
    OnTheFlyGenerator recomputation =
        new OnTheFlyGenerator(space.packedNet(), space.table(), "", TWO_THREADS, () -> {});
    AtomicInteger left = new AtomicInteger(batches);

    Generator recomputed = recomputation.generator(() -> left.getAndDecrement() > 0);

    assertThat(recomputed.entries()).isEqualTo(stored.generator().entries());
    assertThat(Arrays.mismatch(digits(recomputed), digits(stored.generator()))).isEqualTo(-1);
    return recomputation.recomputedShare();
  }

  private static double[] digits(Generator chain) {
    DoubleStream.Builder digits = DoubleStream.builder();
    chain.forEachRate((from, to, rate) -> digits.add(from).add(to).add(rate));
    IntStream.range(0, chain.size()).forEach(state -> digits.add(chain.exitRate(state)));
    return digits.build().toArray();
  }
}
