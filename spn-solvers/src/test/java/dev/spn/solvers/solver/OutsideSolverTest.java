package dev.spn.solvers.solver;

import static dev.spn.solvers.Truth.assertHolds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.result.Sensitivity;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.source.ModelException;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.core.Spn;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A solver that is written against the API alone serves every analysis that ours do. */
class OutsideSolverTest {
  private static final String TWO_STATES =
      """
      param l = 0.5, m = 2
      place Up = 1, Down
      transition fail: Up -> Down @ exp(l)
      transition repair: Down -> Up @ exp(m)
      """;

  private static final String UNIT =
      TWO_STATES + "measure A = steady(#Up), life = mttf(#Up == 1), down = mdt(#Up == 1)";

  /** M/D/1/2 at the load 1: it is empty a share 1/(1 + e) of the time, by the embedded chain. */
  private static final String QUEUE =
      """
      place Customers capacity 2
      transition arrive: -> Customers @ exp(1)
      transition serve: Customers -> @ det(1)
      measure empty = steady(#Customers == 0)
      """;

  private static final double EMPTY = 1 / (1 + Math.E);

  /** The power method on small chains. It moves a share {@code bias} of state 0 to state 1. */
  private static class PowerMethod implements StationarySolver {
    final AtomicInteger chains = new AtomicInteger();
    Offer offer = new Offer.Bid(0);
    double bias;
    double scale = 1;
    boolean admitsBias = true;

    @Override
    public String name() {
      return "power";
    }

    @Override
    public String description() {
      return "the power method";
    }

    @Override
    public Offer assess(Generator chain, Context context) {
      return offer;
    }

    @Override
    public StationaryVector stationary(Generator chain, Context context) {
      chains.incrementAndGet();
      double rate = 2 * IntStream.range(0, chain.size()).mapToDouble(chain::exitRate).sum();
      double[] x = new double[chain.size()];
      x[0] = 1;
      for (int step = 0; step < 1000; step++) {
        double[] old = x.clone();
        chain.forEachRate(
            (from, to, value) -> {
              x[from] -= old[from] * value / rate;
              x[to] += old[from] * value / rate;
            });
      }
      double moved = bias * x[0];
      x[0] -= moved;
      x[1] += moved;
      return new StationaryVector() {
        @Override
        public int size() {
          return x.length;
        }

        @Override
        public double probability(int state) {
          return scale * x[state];
        }

        @Override
        public double error(int state) {
          return 1e-13 * x[state] + (state < 2 && admitsBias ? moved : 0);
        }
      };
    }
  }

  /** Knows only measures: the closed forms of the unit, in its parameters. */
  private static class ClosedForms implements Solver {
    @Override
    public String name() {
      return "closed";
    }

    @Override
    public String description() {
      return "closed forms of one repairable unit";
    }

    @Override
    public Offer assess(Net net, Measure measure, Context context) {
      return new Offer.Bid(0);
    }

    @Override
    public Solution solve(Net net, List<Measure> measures, Context context) {
      double l = net.parameters().get(0).value();
      double m = net.parameters().get(1).value();
      Function<Query, List<Estimate>> values =
          query ->
              switch (query.kind()) {
                case STEADY -> List.of(rounded(m / (l + m)));
                case MTTF -> List.of(rounded(1 / l));
                case MDT -> List.of(rounded(1 / m));
                default -> throw new IllegalArgumentException(query.toString());
              };
      return Solution.of(measures.stream().map(measure -> measure.answer(values)).toList());
    }

    static Estimate rounded(double value) {
      return Estimate.within(value, 8 * Math.ulp(value), Accuracy.BOUNDED);
    }
  }

  /** Knows only measures too, but reads the chain: means in a chain of two states. */
  private static class TwoStates extends ClosedForms {
    @Override
    public String name() {
      return "two";
    }

    @Override
    public Solution solve(Net net, List<Measure> measures, Context context) {
      Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);
      return Solution.of(
          measures.stream().map(measure -> measure.answer(query -> means(query, ctmc))).toList());
    }

    private static List<Estimate> means(Query query, Ctmc ctmc) {
      double[][] rewards = new double[2][1];
      ctmc.rewards(List.of(query)).read(0, rewards[0]);
      ctmc.rewards(List.of(query)).read(1, rewards[1]);
      double leaving = ctmc.generator().exitRate(0);
      double total = leaving + ctmc.generator().exitRate(1);
      return (query.times().isEmpty() ? List.of(Double.POSITIVE_INFINITY) : query.times())
          .stream()
              .map(time -> -leaving / total * Math.expm1(-total * time))
              .map(second -> rounded((1 - second) * rewards[0][0] + second * rewards[1][0]))
              .toList();
    }
  }

  private final PowerMethod power = new PowerMethod();
  private final Spn spn = Spn.load(power);

  private static Options named(String solver) {
    return Options.builder().solver(solver).build();
  }

  @Test
  void aStationaryVectorAloneGivesEverySteadyStateMeasureAndItsProof() {
    Results results =
        spn.solve(spn.parse(UNIT), Options.builder().solver("power").certify(true).build());

    assertHolds(results.get("A"), 0.8, 1e-9);
    assertHolds(results.get("life"), 2, 1e-9);
    assertHolds(results.get("down"), 0.5, 1e-9);
    assertThat(results.get("A").accuracy()).isEqualTo(Accuracy.BOUNDED);
    assertThat(power.chains).hasValue(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "power"})
  void itServesSensitivityByTheAdjointMethod(String solver) {
    Sensitivities found = spn.study(spn.parse(UNIT), named(solver)).sensitivities();

    assertHolds(found.get("A", "l").derivative(), -2 / 6.25, 1e-8);
    assertHolds(found.get("life", "l").derivative(), -4, 1e-8);
    assertThat(power.chains)
        .as("one solution for all parameters, and one for the MTTF")
        .hasValue(2);
  }

  @Test
  void itServesMrgpWhenItBidsLeast() {
    assertHolds(spn.solve(spn.parse(QUEUE)).get("empty"), EMPTY, 1e-9);
    assertThat(power.chains).hasValueGreaterThan(2);
  }

  @Test
  void oneThatNeverBidsServesMrgpOnlyWhenItIsNamed() {
    power.offer = new Offer.OnRequest();
    spn.solve(spn.parse(QUEUE));
    assertThat(power.chains).hasValue(0);

    Options options = Options.builder().pluginOption("stationary", "power").build();
    assertHolds(spn.solve(spn.parse(QUEUE), options).get("empty"), EMPTY, 1e-9);
    assertThat(power.chains).hasValueGreaterThan(2);
  }

  @Test
  void theErrorOfARoughSolverReachesTheBoundsOfMrgp() {
    power.bias = 1e-5;
    Results results = spn.solve(spn.parse(QUEUE), named("mrgp"));

    assertThat(results.get("empty").value()).isNotCloseTo(EMPTY, within(1e-7));
    assertHolds(results.get("empty"), EMPTY, 1e-3);
    assertThat(results.warnings()).anyMatch(warning -> warning.contains("was not reached"));
  }

  @Test
  void aVectorThatIsNotNormalizedIsBlamedAndAnotherSolverStepsIn() {
    power.scale = 1.001;
    for (String model : List.of(UNIT, QUEUE)) {
      Results results = spn.solve(spn.parse(model));

      assertHolds(
          results.get(model.equals(UNIT) ? "A" : "empty"), model.equals(UNIT) ? 0.8 : EMPTY, 1e-9);
      assertThat(results.warnings())
          .anyMatch(warning -> warning.contains("\"power\"") && warning.contains("add up to"));
    }
  }

  @Test
  void mrgpSaysWhyASolverCannotTakeItsChains() {
    Options options = Options.builder().pluginOption("stationary", "uniformization").build();

    assertThatThrownBy(() -> spn.solve(spn.parse(QUEUE), options))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("-O stationary")
        .hasMessageContaining("power");
  }

  @Test
  void theAdviceOnAFailureWithinMrgpIsForMrgp() {
    Options options =
        Options.builder()
            .solver("mrgp")
            .pluginOption("stationary", "iterative")
            .pluginOption("max-iterations", "1")
            .build();

    assertThatThrownBy(() -> spn.solve(spn.parse(QUEUE), options))
        .hasMessageContaining("try -O stationary=gth");
  }

  @Test
  void aVectorThatDoesNotBalanceTheFlowsIsBlamed() {
    power.bias = 1e-3;
    power.admitsBias = false;

    assertThatThrownBy(() -> spn.solve(spn.parse(UNIT), named("power")))
        .hasMessageContaining("\"power\"")
        .hasMessageContaining("balance equations");
  }

  @Test
  void theOptionOfASolverThatServesMrgpIsNotCalledUnused() {
    Options options =
        Options.builder()
            .pluginOption("stationary", "iterative")
            .pluginOption("max-iterations", "999")
            .build();

    assertThat(spn.solve(spn.parse(QUEUE), options).warnings()).isEmpty();
  }

  private static Sensitivities byDifferences(String text) {
    Spn withTwoStates = Spn.load(new TwoStates());
    return withTwoStates.study(withTwoStates.parse(text), named("two")).sensitivities();
  }

  @Test
  void aSolverThatKnowsOnlyMeasuresServesSensitivityByFiniteDifferences() {
    Sensitivities found =
        byDifferences(TWO_STATES + "measure A = steady(#Up), cost = l * at(m * #Down, [1, 3])");

    assertHolds(found.get("A", "l").derivative(), -2 / 6.25, 1e-8);
    assertHolds(found.get("A", "m").derivative(), 0.5 / 6.25, 1e-8);
    List<Sensitivity> ofCurve =
        found.ranked().stream()
            .filter(row -> row.measure().equals("cost") && row.parameter().equals("m"))
            .toList();
    assertThat(ofCurve).hasSize(2);
    for (Sensitivity row : ofCurve) {
      // The cost is l² m / (l + m) · (1 - exp(-(l + m) t)).
      double time = row.time().orElseThrow();
      double decay = Math.exp(-2.5 * time);
      assertHolds(row.derivative(), 0.25 * (0.5 / 6.25 * (1 - decay) + 0.8 * time * decay), 1e-8);
    }
  }

  @Test
  void finiteDifferencesCrossNoCornerOrPoleOfAFormula() {
    Sensitivities found =
        byDifferences(
            TWO_STATES
                + """
                param load = 100, free = 100.0000001, rho = 0.9999, tie = 1
                measure fee = steady(#Down + 5 * max(0, load - free))
                measure wait = steady(#Down) / (1 - rho), corner = steady(#Down) + abs(tie - 1)
                """);

    assertThat(found.get("fee", "load").derivative().value()).isZero();
    assertThat(found.get("wait", "rho").derivative().value()).isCloseTo(0.2e8, within(1.0));
    assertThat(found.skipped().get("tie")).contains("corner");
  }

  @ParameterizedTest
  @ValueSource(strings = {"closed", "fluid", "mrgp"})
  void aSolverThatTakesItsRatesFromTheNetGivesNoDerivatives(String solver) {
    Spn withClosedForms = Spn.load(new ClosedForms());
    Model model = withClosedForms.parse(UNIT).only("A");

    assertThatThrownBy(() -> withClosedForms.study(model, named(solver)).sensitivities())
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining(solver + " cannot give derivatives");
  }

  @Test
  void aSolverIsOfferedOnlyTheKindsOfQueryThatItKnows() {
    Set<Query.Kind> offered = new HashSet<>();
    Spn narrow =
        Spn.load(
            new ClosedForms() {
              @Override
              public Set<Query.Kind> queryKinds() {
                return Set.of(Query.Kind.STEADY);
              }

              @Override
              public Offer assess(Net net, Measure measure, Context context) {
                measure.queries().forEach(query -> offered.add(query.kind()));
                return super.assess(net, measure, context);
              }
            });
    Model model = narrow.parse(UNIT);

    assertThat(narrow.solve(model).solvers())
        .containsEntry("A", "closed")
        .containsEntry("life", "gth");
    assertThatThrownBy(() -> narrow.study(model, named("closed")).sensitivities())
        .hasMessageContaining("mttf is not among the measures that it knows");
    assertThat(offered).containsExactly(Query.Kind.STEADY);
  }
}
