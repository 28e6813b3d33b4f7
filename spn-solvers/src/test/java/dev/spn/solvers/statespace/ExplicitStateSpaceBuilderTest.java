package dev.spn.solvers.statespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.atLeastOnce;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import dev.spn.api.net.Model;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Options;
import dev.spn.api.service.Progress;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateSpace;
import dev.spn.core.Spn;
import dev.spn.core.Study;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplicitStateSpaceBuilderTest {
  private final Spn spn = Spn.load();

  private Study study(String text) {
    return spn.study(spn.parse(text), Options.builder().maxStates(200_000).build());
  }

  private Model example(String file) {
    return spn.read(Path.of(System.getProperty("examples"), file));
  }

  @Test
  void theGraphAndTheGeneratorAreOpenToCallers() {
    Ctmc chain =
        study(
                """
                place Idle = 1, Choice, Fast, Slow
                transition start: Idle -> Choice @ exp(8)
                transition fast:  Choice -> Fast @ immediate weight 3
                transition slow:  Choice -> Slow @ immediate
                transition done:  Fast -> Idle   @ exp(5)
                """)
            .ctmc();
    StateSpace states = chain.states();
    int fast = states.find(new int[] {0, 0, 1, 0}).orElseThrow();
    int slow = states.find(new int[] {0, 0, 0, 1}).orElseThrow();
    Transition start = states.net().transitions().get(0);

    assertThat(states.edges(0))
        .containsExactly(
            new StateSpace.Edge(start, fast, 0.75), new StateSpace.Edge(start, slow, 0.25));
    assertThat(states.find(new int[] {0, 1, 0, 0})).isEmpty();
    assertThat(states.find(new int[] {0, 0, Integer.MAX_VALUE, 0})).isEmpty();
    assertThat(IntStream.range(0, 3).mapToObj(to -> chain.generator().rate(0, to)))
        .containsExactly(-8.0, 6.0, 2.0);
    assertThat(states.counts()).isEqualTo(new StateCounts(3, OptionalLong.empty(), 2, 1));
  }

  @Test
  void statesHaveTheSameNumbersOnAnyNumberOfThreads() {
    Model model = example("fms.spn").with("n", 4);
    StateSpace one = spn.study(model, Options.builder().threads(1).build()).stateSpace();
    StateSpace many = spn.study(model, Options.builder().threads(5).build()).stateSpace();

    assertThat(many.size()).isEqualTo(35_910);
    assertThat(
            IntStream.range(0, one.size())
                .filter(state -> !Arrays.equals(one.marking(state), many.marking(state))))
        .isEmpty();
  }

  @Test
  void placesThatOutgrowTheirFieldsAreRepacked() {
    String line =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    "place At"
                        + (i + 1)
                        + ", Heap"
                        + i
                        + " transition t"
                        + i
                        + ": At"
                        + i
                        + " -> At"
                        + (i + 1)
                        + " + "
                        + (i + 2) * (i + 2) * 1000
                        + "*Heap"
                        + i
                        + " @ "
                        + (i % 3 == 1 ? "immediate" : "exp(1)"))
            .collect(Collectors.joining("\n"));

    StateSpace states = study("place At0 = 1 " + line).stateSpace();

    assertThat(states.size()).isEqualTo(68);
    int[] last = states.marking(67);
    assertThat(IntStream.range(0, 100).filter(i -> last[2 * i + 2] != (i + 2) * (i + 2) * 1000))
        .isEmpty();
    assertThat(states.find(last)).hasValue(67);
  }

  @Test
  void moreDistinctRatesThanCodesAreStoredInFull() {
    Generator generator =
        study("place A capacity 70000 transition t: -> A @ exp(1 + #A)").ctmc().generator();

    assertThat(
            IntStream.range(0, 70_000)
                .filter(state -> generator.rate(state, state + 1) != state + 1))
        .isEmpty();
  }

  @Test
  void concurrentImmediateTransitionsCostTheirMarkingsAndNotTheirOrders() {
    String many =
        IntStream.range(0, 14)
            .mapToObj(
                i -> "place A" + i + " = 1 transition t" + i + ": A" + i + " -> @ immediate\n")
            .collect(Collectors.joining());

    assertThat(study(many).analyse("states").facts())
        .containsEntry("states", new StateCounts(1, OptionalLong.of((1 << 14) - 1), 0, 1).byName());
  }

  @Test
  void timelessTrapIsReportedWithItsTransitions() {
    Study trap =
        study(
            """
            place A = 1, B, C, D
            transition go:    A -> B @ exp(1)
            transition enter: B -> C @ immediate
            transition out:   B -> A @ immediate
            transition ping:  C -> D @ immediate
            transition pong:  D -> C @ immediate
            """);

    assertThatThrownBy(trap::stateSpace)
        .hasMessageContainingAll(
            "timeless trap", "{C=1}", "fires ping, pong for ever", "spn check");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "transition a: -> Heap @ exp(1) transition s: Heap -> @ exp(2)",
        "transition a: -> Heap @ immediate",
        "transition a: -> Heap @ exp(1 + #Heap) when #Heap >= 0",
        "place On = 1, Off transition a: On -> Off @ exp(1) transition b: Off -> On + Heap @"
            + " immediate",
        "place Idle = 1, Busy transition a: -> Heap @ exp(1) transition b: Heap + Idle -> Busy @"
            + " immediate transition c: Busy -> Idle @ exp(2)",
        "place A = 40, B, C transition a: A -> B @ exp(1) transition b: B -> C @ exp(1) transition"
            + " c: 30*C -> 30*A + Heap @ exp(1)"
      })
  void anUnboundedPlaceIsProvedAndNamed(String transitions) {
    assertThatThrownBy(study("place Heap " + transitions)::stateSpace)
        .hasMessageContaining("the place Heap is unbounded");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "transition a: -> Heap @ exp(1) unless 5000*Heap",
        "transition a: -> Heap @ exp(1) when #Heap < 5000",
        "transition a: -> Heap @ exp(5000 - #Heap)",
        "transition a: -> (#Heap < 5000)*Heap @ exp(1)",
        "transition a: -> Heap @ exp(1) transition b: 5001*Heap -> @ immediate",
        "transition a: -> Heap @ exp(1) transition b: (#Heap)*Heap -> @ immediate when #Heap >"
            + " 5000",
        "place Full capacity 5000 transition a: -> Heap + Full @ exp(1)"
      })
  void growthThatSomethingStopsLaterIsNotTakenForUnbounded(String transitions) {
    assertThat(study("place Heap " + transitions).stateSpace().size()).isEqualTo(5001);
  }

  @Test
  void growthThatCannotBeProvedEndlessIsNamedAtTheLimit() {
    assertThatThrownBy(study("place Heap transition a: -> Heap @ exp(1 / (1 + #Heap))")::stateSpace)
        .hasMessageContainingAll("--max-states", "the place Heap has reached");
  }

  @Test
  void aTokenOverflowNamesThePlace() {
    assertThatThrownBy(
            study("place Pile = 1 transition square: Pile -> (#Pile * #Pile + 1)*Pile @ exp(1)")
                ::stateSpace)
        .isInstanceOf(AnalysisException.class)
        .hasMessageContainingAll("overflow", "Pile");
  }

  @Test
  void aListenerHearsOfProgressAndAnInterruptStopsTheWork() {
    Progress listener =
        mock(
            Progress.class,
            call -> {
              Thread.currentThread().interrupt();
              return null;
            });
    Study study =
        spn.study(example("kanban.spn").with("n", 9), Options.builder().progress(listener).build());

    assertThatThrownBy(study::solve).isInstanceOf(CancellationException.class);

    assertThat(Thread.interrupted()).isTrue();
    verify(listener, atLeastOnce()).report(any());
  }
}
