package dev.spn.solvers.solver;

import static dev.spn.solvers.Truth.assertHolds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.ModelSolver;
import dev.spn.api.result.Results;
import dev.spn.api.service.ChainAnalyzer;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.service.Workers;
import dev.spn.api.source.ModelException;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.core.Spn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The services with which a plugin solves models and chains. */
class PluginServicesTest {
  private static final String UNIT =
      """
      param l = 0.5, m = 4 * l
      place Up = 1, Down
      transition fail: Up -> Down @ exp(l)
      transition repair: Down -> Up @ exp(m)
      measure A = steady(#Up), life = mttf(#Up == 1)
      """;

  /** What an analysis plugin makes of a model and its context. */
  private static <T> T inPlugin(String text, Options options, BiFunction<Model, Context, T> work) {
    List<T> made = new ArrayList<>();
    Spn spn =
        Spn.load(
            new Analysis() {
              @Override
              public String name() {
                return "probe";
              }

              @Override
              public String description() {
                return "calls a service";
              }

              @Override
              public Map<String, Object> analyse(Model model, Supplier<Net> net, Context context) {
                made.add(work.apply(model, context));
                return Map.of();
              }
            });
    spn.study(spn.parse(text), options).analyse("probe");
    return made.get(0);
  }

  private static Results solve(Model model, Map<String, Double> parameters, Context context) {
    return context.service(ModelSolver.class).solve(model, parameters, context.options());
  }

  private static <T> T analyse(Function<ChainAnalyzer, T> work) {
    return inPlugin(
        UNIT,
        Options.defaults(),
        (model, context) -> work.apply(context.service(ChainAnalyzer.class)));
  }

  /** A chain from triples of a source, a target and a rate. */
  private static Generator chain(int size, double... rates) {
    return analyse(
        analyzer ->
            analyzer.generator(
                size,
                visitor -> {
                  for (int i = 0; i < rates.length; i += 3) {
                    visitor.visit((int) rates[i], (int) rates[i + 1], rates[i + 2]);
                  }
                }));
  }

  private static void assertProbabilities(StationaryVector vector, double... expected) {
    assertThat(IntStream.range(0, vector.size()).mapToDouble(vector::probability).toArray())
        .containsExactly(expected, within(1e-14));
  }

  @Test
  void aModelIsSolvedAtOtherParametersOnSeveralThreads() {
    Results[] results =
        inPlugin(
            UNIT,
            Options.builder().threads(2).build(),
            (model, context) -> {
              Results[] each = new Results[8];
              context
                  .service(Workers.class)
                  .run(8, i -> each[i] = solve(model, Map.of("l", i + 1.0), context));
              return each;
            });

    for (int i = 0; i < results.length; i++) {
      assertHolds(results[i].get("life"), 1 / (i + 1.0), 1e-9);
      assertHolds(results[i].get("A"), 0.8, 1e-9);
    }
  }

  @Test
  void anUnknownParameterIsNamed() {
    assertThatThrownBy(
            () ->
                inPlugin(
                    UNIT,
                    Options.defaults(),
                    (model, context) -> solve(model, Map.of("lamda", 1.0), context)))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("lamda");
  }

  @Test
  void cancellingTheRunStopsTheSolutionsWithinIt() {
    try {
      assertThatThrownBy(
              () ->
                  inPlugin(
                      UNIT,
                      Options.defaults(),
                      (model, context) -> {
                        Thread.currentThread().interrupt();
                        return solve(model, Map.of(), context);
                      }))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void closedClassesComeInTheOrderOfTheirStates() {
    Generator chain = chain(6, 0, 4, 1, 0, 2, 1, 1, 4, 1, 4, 1, 1, 3, 0, 1, 2, 5, 0, 5, 5, -1);

    assertThat(PluginServicesTest.<List<int[]>>analyse(analyzer -> analyzer.closedClasses(chain)))
        .containsExactly(new int[] {1, 4}, new int[] {2}, new int[] {5});
    assertThatThrownBy(() -> analyse(analyzer -> analyzer.stationary(chain)))
        .hasMessageContaining("3 closed classes");
  }

  @ParameterizedTest
  @CsvSource({"2, 1, NaN", "2, 1, -0.5", "2, 1, Infinity", "2, 2, 1", "0, 0, 1"})
  void anImpossibleChainIsRefused(int size, int target, double rate) {
    assertThatThrownBy(() -> chain(size, 0, target, rate)).hasMessageContaining("a chain");
  }

  @Test
  void aStateThatNoOtherReachesHasNoStationaryProbability() {
    Generator chain = chain(3, 0, 1, 1, 1, 0, 3, 2, 0, 5);

    assertProbabilities(analyse(analyzer -> analyzer.stationary(chain)), 0.75, 0.25, 0);
  }

  @Test
  void theSteadyStateWeighsEachClassByItsChance() {
    StationaryVector vector =
        inPlugin(
            """
            place Start = 1, Dead, Up, Down
            transition die: Start -> Dead @ exp(1)
            transition go: Start -> Up @ exp(3)
            transition fail: Up -> Down @ exp(1)
            transition mend: Down -> Up @ exp(2)
            """,
            Options.defaults(),
            (model, context) ->
                context
                    .service(ChainAnalyzer.class)
                    .steadyState(context.service(StateSpaceBuilder.class).ctmc(model.net())));

    assertProbabilities(vector, 0, 0.25, 0.5, 0.25);
  }
}
