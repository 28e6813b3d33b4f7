package dev.spn.solvers.regenerative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.Results;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/**
 * The nets are lines of three queues, whose second server takes an Erlang time. Expected values
 * come from elimination on the same net with the two phases written out.
 */
class EmbeddedIterationTest {
  private static final Spn SPN = Spn.load();
  private static final Options ITERATIVE =
      Options.builder().solver("mrgp").pluginOption("stationary", "iterative").build();
  private static final String GENERAL = "transition c: B -> C @ erlang(2, 2)";
  private static final String PHASES =
      """
      place Half transition first: -> Half @ exp(2) when #B > 0 && #C < 2 unless Half
      transition c: B + Half -> C @ exp(2)
      """;

  private static String line(int capacity, String arrivals, double transfer, double departure) {
    return """
    place A capacity 3, B capacity %d, C capacity 2
    transition a: -> A @ exp(%s) transition b: A -> B @ exp(%s) transition d: C -> @ exp(%s)
    measure jobs = steady(#A + #B + #C), full = steady(#B == %1$d), empty = steady(#B == 0)
    """
        .formatted(capacity, arrivals, transfer, departure);
  }

  private static void assertAgreesWithPhases(String net, String... measures) {
    Results expected = SPN.solve(SPN.parse(net + PHASES), Options.builder().solver("gth").build());

    Results actual = SPN.solve(SPN.parse(net + GENERAL), ITERATIVE);

    for (String measure : measures) {
      Estimate estimate = actual.get(measure);
      String subject = measure + " of\n" + net;
      assertThat(estimate.lower()).as(subject).isLessThanOrEqualTo(expected.get(measure).upper());
      assertThat(estimate.upper())
          .as(subject)
          .isGreaterThanOrEqualTo(expected.get(measure).lower());
      assertThat(estimate.relativeError()).as(subject).isLessThan(1e-9);
    }
  }

  @Test
  void smallChangesOfTheRatesAddUpOverALongBarrier() {
    Model wells =
        SPN.parse(
            """
            place Jobs capacity 1000
            transition arrive: -> Jobs @ exp(#Jobs < 500 ? 0.8 : 1.2)
            transition serve: Jobs -> @ det(1)
            measure high = steady(#Jobs >= 500)
            """);

    Estimate high = SPN.solve(wells, ITERATIVE).get("high");

    // From the level crossings of the chain that is embedded at departures, in 40 digits.
    assertThat(2.4766482574147296e-12).isBetween(high.lower(), high.upper());
    assertThat(high.relativeError()).isLessThan(1e-9);
  }

  @Property(tries = 8, seed = "1")
  void tinyProbabilitiesAndLongTimesKeepTheirDigits(@ForAll long seed) {
    Random random = new Random(seed);
    int capacity = 4 + random.nextInt(12);
    String net =
        line(
            capacity,
            Double.toString(Math.pow(10, 0.5 - 6 * random.nextDouble())),
            Math.pow(10, 1.5 - 3 * random.nextDouble()),
            Math.pow(10, 1.5 - 3 * random.nextDouble()));

    assertAgreesWithPhases(
        net + "measure overflow = mttf(#B < " + capacity + ")\n",
        "jobs",
        "full",
        "empty",
        "overflow");
  }

  /** The load is low while the second queue is short, and high while it is long. */
  @Property(tries = 5, seed = "2")
  void twoWellsGetTheirShares(@ForAll long seed) {
    Random random = new Random(seed);
    int half = 8 + random.nextInt(12);
    double low = 0.05 + 0.3 * random.nextDouble();
    double high = 2 + 4 * random.nextDouble();
    String arrivals = low + " + " + high + " * (#B > " + half + ")";

    assertAgreesWithPhases(line(2 * half, arrivals, 8, 5), "jobs", "full", "empty");
  }

  /** Sweeps do not see the switch between the two modes, and it bears on the rates. */
  @Property(tries = 5, seed = "3")
  void aRareSwitchOfModeIsNotMissed(@ForAll long seed) {
    Random random = new Random(seed);
    double rate = Math.pow(10, -4 - 12 * random.nextDouble());
    String modes =
        """
        place Busy capacity 1 measure busy = steady(#Busy)
        transition on: -> Busy @ exp(%s) when #B == 2 transition off: Busy -> @ exp(%s) when #B == 5
        """
            .formatted(rate, rate * Math.exp(random.nextGaussian()));

    assertAgreesWithPhases(
        line(6, "0.3 + 1.5 * #Busy", 2, 3) + modes, "jobs", "full", "empty", "busy");
  }

  /** The residual of the embedded iteration rises and falls here, and never settles. */
  @Test
  void fullRoundsTakeOverFromAnOscillation() {
    String arrivals = "0.3071758115281085 + 3.8561986386032485 * (#B > 14)";

    assertAgreesWithPhases(line(28, arrivals, 8, 5), "jobs", "full", "empty");
  }

  /** With 5,508 states, the loops have more than one task. */
  @Test
  void theDigitsDoNotDependOnTheThreads() {
    String net = line(16, "0.4", 2, 3).replaceAll("([AC] capacity) \\d", "$1 17");
    Model model = SPN.parse(net + GENERAL).only("jobs");

    Estimate alone = SPN.solve(model, ITERATIVE.toBuilder().threads(1).build()).get("jobs");
    Estimate shared = SPN.solve(model, ITERATIVE.toBuilder().threads(3).build()).get("jobs");

    assertThat(shared).isEqualTo(alone);
  }

  /** Full rounds would hide an iteration that fails, so this runs it alone. */
  @Test
  void itFindsTheDistributionWithoutFullRounds() {
    for (String net : List.of(line(5, "0.4", 2, 3), line(150, "1", 2, 3))) {
      Alone alone = new Alone();
      Spn spn = Spn.load(alone);

      spn.solve(spn.parse(net + GENERAL).only("jobs"), Options.builder().solver("alone").build());

      double jobs = SPN.solve(SPN.parse(net + PHASES)).get("jobs").value();
      assertThat(alone.hasConverged).isTrue();
      assertThat(alone.tokens).isCloseTo(jobs, withinPercentage(1e-6));
    }
  }

  /** Runs the iteration with the services of a run, and notes the mean number of tokens. */
  private static final class Alone implements Solver {
    boolean hasConverged;
    double tokens;

    @Override
    public String name() {
      return "alone";
    }

    @Override
    public String description() {
      return "the embedded iteration";
    }

    @Override
    public Offer assess(Net net, Measure measure, Context context) {
      return new Offer.OnRequest();
    }

    @Override
    public Solution solve(Net net, List<Measure> measures, Context context) {
      RegenerativeProcess process =
          new RegenerativeProcess(context.service(NetCompiler.class).compile(net), context);
      ClockedGraph graph = process.space.graph();
      EmbeddedIteration iteration =
          new EmbeddedIteration(
              graph, process.subordinated, new EquivalentGenerator(graph), context);
      hasConverged = iteration.converge(AccuracyLevel.FINE, 1e-12, () -> {});
      for (int state = 0; state < graph.size(); state++) {
        for (int count : process.space.states().marking(state)) {
          tokens += count * iteration.distribution()[state];
        }
      }
      return new RegenerativeSolver().solve(net, measures, context);
    }
  }
}
