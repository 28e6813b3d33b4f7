package dev.spn.solvers.statespace.successor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Options;
import dev.spn.api.service.Workers;
import dev.spn.api.source.ModelException;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.core.Spn;
import dev.spn.solvers.RandomGspn;
import dev.spn.solvers.statespace.PlainReachabilityGraph;
import dev.spn.solvers.statespace.PlainReachabilityGraph.Firing;
import dev.spn.solvers.statespace.explicit.ExploredSpace;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.firing.SuccessorList;
import dev.spn.solvers.statespace.generator.OnTheFlyGenerator;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/**
 * Every packed form of the firing rule agrees with the plain one, in every reachable marking of
 * random nets. Each property also asserts that enough of its nets reach the cases that it is there
 * for.
 */
@StatisticsReport(StatisticsReport.StatisticsReportMode.OFF)
class PackedFiringRuleTest {
  private static final Workers ONE_THREAD =
      new Workers() {
        @Override
        public int count() {
          return 1;
        }

        @Override
        public void run(int tasks, IntConsumer task) {
          IntStream.range(0, tasks).forEach(task);
        }
      };

  private enum Case {
    FAILED_ON_AN_UPPER_LIMIT,
    FIELD_OVERFLOW,
    VARYING_ARC,
    RESET_ARC,
    DIRECT_RESET_IN_ONE_WORD,
    DIRECT_RESET_IN_SEVERAL_WORDS,
    GUARD_WHOLLY_IN_RANGES,
    FAILED_ON_PART_OF_A_GUARD,
    SEVERAL_SERVERS,
    BATCH_IN_ONE_WORD,
    BATCH_IN_SEVERAL_WORDS,
    SECOND_GROUP_IN_ONE_WORD,
    SECOND_GROUP_IN_SEVERAL_WORDS,
    BATCH_UNPACKED,
    CACHED_TANGIBLE_SUCCESSOR,
    CACHED_CHOICE_OF_SUCCESSORS,
    PREDECESSOR_BY_FIXED_RATE,
    PREDECESSOR_BY_EXPANSION
  }

  /** The cases that the nets of {@link RandomGuardedNet} are there for. */
  private static final EnumSet<Case> GUARDED_CASES =
      EnumSet.range(Case.VARYING_ARC, Case.FAILED_ON_PART_OF_A_GUARD);

  private final Spn spn = Spn.load();
  private final Set<Case> reached = EnumSet.noneOf(Case.class);
  private String text;
  private ExploredSpace space;
  private PackedNet net;
  private PlainReachabilityGraph plain;

  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void onLargeNetsOfOneWordAndOfSeveral(@ForAll long seed) {
    Random random = new Random(seed);
    // The enabling test takes transitions in groups of 64, so these may straddle two groups.
    compare(
        new RandomGspn(random)
            .withImmediateChoice(random)
            .afterDeadTransitions(random.nextBoolean() ? 60 : 0)
            .toString());
    requireNets(1, EnumSet.complementOf(GUARDED_CASES));
  }

  @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
  void onSmallNetsWithResetArcsAndTightCapacities(@ForAll long seed) {
    compare(new RandomGspn(new Random(seed), 1).toString());
    requireNets(
        5,
        EnumSet.of(
            Case.RESET_ARC,
            Case.FAILED_ON_AN_UPPER_LIMIT,
            Case.SEVERAL_SERVERS,
            Case.BATCH_IN_ONE_WORD,
            Case.BATCH_UNPACKED,
            Case.PREDECESSOR_BY_FIXED_RATE,
            Case.PREDECESSOR_BY_EXPANSION));
  }

  @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
  void onNetsOfGuardedCommands(@ForAll long seed) {
    compare(new RandomGuardedNet(new Random(seed)).toString());
    requireNets(5, GUARDED_CASES);
  }

  @Example
  void anInvalidFormulaIsReportedOnlyWithinTheRangesOfItsGuard() {
    String counter = "place P = 0 capacity 1000\ntransition count: -> P @ exp(1)\ntransition t: ";
    Map<String, String> errors =
        Map.of(
            "P -> @ exp(1) when sqrt(600 - #P) >= 0 && #P > 700", "not a number",
            "P -> @ exp(600 - #P) when #P > 700", "negative (-101)",
            "(#P)*P -> (600 - #P)*P @ exp(1) when #P > 700", "negative weight -101");
    errors.forEach(
        (transition, error) -> {
          assertThatThrownBy(
                  () -> spn.study(spn.parse(counter + transition), Options.defaults()).ctmc())
              .isInstanceOf(ModelException.class)
              .hasMessageContainingAll(error, "701");
          compare(counter + transition.replace("> 700", "< 500"));
        });
  }

  private void requireNets(int least, Set<Case> cases) {
    for (Case each : cases) {
      Statistics.label(each.name())
          .collect(reached.contains(each))
          .coverage(nets -> nets.check(true).count(count -> count >= least));
    }
  }

  private void compare(String model) {
    reached.clear();
    text = model;
    Ctmc chain;
    try {
      chain = spn.study(spn.parse(text), Options.defaults()).ctmc();
    } catch (AnalysisException e) {
      assertThat(e).hasMessageContaining("timeless trap");
      Assume.that(false);
      return;
    }
    space = (ExploredSpace) chain.states();
    net = space.packedNet();
    plain = new PlainReachabilityGraph(net.compiled());
    assertThat(space.size()).as(text).isEqualTo(plain.size());
    // The first layout is the one that overflows; the last is the one that holds every marking.
    PackedNet narrow = new PackedNet(net.compiled(), MarkingLayout.guess(net.net()));
    for (int state = 0; state < space.size(); state++) {
      compareTransitions(net, space.marking(state));
      compareTransitions(narrow, space.marking(state));
    }
    compareBatches();
    compareColumns(chain.generator());
    compareColumns(
        new OnTheFlyGenerator(net, space.table(), "", ONE_THREAD, () -> {}).generator(() -> false));
  }

  /** The enabling test, the fixed rates and the packed firing, for one marking at a time. */
  private void compareTransitions(PackedNet packedNet, int[] marking) {
    MarkingLayout layout = packedNet.layout();
    long[] packed = pack(layout, marking);
    if (packed == null) {
      return;
    }
    Firing[] enabled = new Firing[net.transitionCount()];
    plain.firings(marking).forEach(firing -> enabled[firing.transition()] = firing);
    for (int t = 0; t < enabled.length; t++) {
      boolean passes = packedNet.enabling().passes(t, packed, 0);
      boolean hasFixedRate = packedNet.fixedRates().has(t);
      Transition transition = net.net().transitions().get(t);
      if (enabled[t] == null) {
        require(!(passes && hasFixedRate), "a disabled transition passes", marking);
        note(
            Case.FAILED_ON_AN_UPPER_LIMIT,
            hasFixedRate && transition.guard().isEmpty() && hasInputTokens(t, marking));
        note(
            Case.FAILED_ON_PART_OF_A_GUARD,
            !passes && !hasFixedRate && arcsAllow(transition, marking));
        continue;
      }
      require(passes, "an enabled transition fails", marking);
      if (hasFixedRate) {
        double rate = packedNet.fixedRates().rate(t, packed, 0);
        require(rate == enabled[t].rate(), "the fixed rate differs", marking);
        Expression ofOneServer = net.compiled().rate(transition).orElseThrow();
        note(Case.GUARD_WHOLLY_IN_RANGES, transition.guard().isPresent());
        note(Case.SEVERAL_SERVERS, rate > ofOneServer.constantValue().orElseThrow());
      }
      long[] expected = pack(layout, enabled[t].next().array());
      long[] fired = new long[packed.length];
      if (packedNet.firing().fire(t, packed, 0, fired, 0)) {
        require(Arrays.equals(fired, expected), "the packed firing differs", marking);
        note(Case.RESET_ARC, packedNet.firing().resets(t));
      } else {
        boolean varies =
            transition.inputs().stream()
                    .anyMatch(
                        arc ->
                            arc.fixedWeight().isEmpty()
                                && !arc.weight().toString().equals("#" + arc.place()))
                || transition.outputs().stream().anyMatch(arc -> arc.fixedWeight().isEmpty());
        require(varies || expected == null, "the packed firing gives up needlessly", marking);
        reached.add(varies ? Case.VARYING_ARC : Case.FIELD_OVERFLOW);
      }
    }
  }

  private static boolean arcsAllow(Transition transition, int[] marking) {
    for (Incidence incidence : transition.incidences()) {
      int tokens = marking[incidence.place().index()];
      if (tokens < incidence.least() || tokens > incidence.most()) {
        return false;
      }
    }
    return true;
  }

  private boolean hasInputTokens(int transition, int[] marking) {
    for (Arc arc : net.net().transitions().get(transition).inputs()) {
      if (marking[arc.place().index()] < arc.fixedWeight().orElse(0)) {
        return false;
      }
    }
    return true;
  }

  /** Null if it does not fit. */
  private static long[] pack(MarkingLayout layout, int[] marking) {
    long[] packed = new long[layout.words()];
    try {
      layout.pack(marking, packed, 0);
      return packed;
    } catch (MarkingLayout.Overflow overflow) {
      return null;
    }
  }

  private void compareBatches() {
    BatchExpander expander = new BatchExpander(net, false, BatchExpander.MAX_ROWS, () -> {});
    for (int from = 0; from < space.size(); from += BatchExpander.MAX_ROWS) {
      int to = Math.min(space.size(), from + BatchExpander.MAX_ROWS);
      expander.clear();
      IntStream.range(from, to).forEach(state -> expander.load(space.table(), state));
      expander.testEnabling();
      for (int state = from; state < to; state++) {
        int first = expander.successors().size();
        long unpacked = expander.unpackedRows();
        int[] marking = space.marking(state);
        List<Firing> firings = plain.firings(marking);
        require(
            expander.expand(state - from) == firings.size(), "the batch enables others", marking);
        compareSuccessors(expander.successors(), first, marking);
        noteBatchCases(state, firings, expander.unpackedRows() > unpacked);
      }
    }
  }

  private void compareSuccessors(SuccessorList successors, int first, int[] marking) {
    int index = first;
    for (Firing firing : plain.firings(marking)) {
      Map<IntBuffer, Double> left = new HashMap<>(firing.ends());
      for (; !left.isEmpty(); index++) {
        require(index < successors.size(), "the batch lacks a successor", marking);
        int[] next = new int[marking.length];
        net.layout().unpack(successors.markings(), successors.offset(index), next);
        Double probability = left.remove(IntBuffer.wrap(next));
        require(
            probability != null
                && successors.transition(index) == firing.transition()
                && successors.rate(index) == firing.rate()
                && isClose(successors.probability(index), probability),
            "a successor in the batch differs",
            marking);
      }
    }
    require(index == successors.size(), "the batch has a successor too many", marking);
  }

  /** In a row that was not unpacked, a transition that is not direct came from its cache. */
  private void noteBatchCases(int state, List<Firing> firings, boolean wasUnpacked) {
    if (wasUnpacked) {
      reached.add(Case.BATCH_UNPACKED);
      return;
    }
    long[] page = space.table().page(state);
    int offset = space.table().offset(state);
    boolean allDirect =
        !firings.isEmpty()
            && IntStream.range(0, net.transitionCount())
                .allMatch(t -> net.isDirect(t) || !net.enabling().passes(t, page, offset));
    for (Firing firing : firings) {
      boolean isCached = !net.isDirect(firing.transition());
      boolean resets = !isCached && net.firing().resets(firing.transition());
      note(Case.DIRECT_RESET_IN_ONE_WORD, resets && allDirect && net.layout().words() == 1);
      note(Case.DIRECT_RESET_IN_SEVERAL_WORDS, resets && net.layout().words() > 1);
      note(Case.CACHED_TANGIBLE_SUCCESSOR, isCached && firing.ends().containsKey(firing.next()));
      note(Case.CACHED_CHOICE_OF_SUCCESSORS, isCached && firing.ends().size() > 1);
    }
    note(
        net.layout().words() == 1
            ? Case.SECOND_GROUP_IN_ONE_WORD
            : Case.SECOND_GROUP_IN_SEVERAL_WORDS,
        allDirect && firings.get(firings.size() - 1).transition() >= Long.SIZE);
    note(
        net.layout().words() == 1 ? Case.BATCH_IN_ONE_WORD : Case.BATCH_IN_SEVERAL_WORDS,
        allDirect);
  }

  private void compareColumns(Generator generator) {
    List<Map<IntBuffer, Double>> rows =
        Stream.<Map<IntBuffer, Double>>generate(HashMap::new).limit(space.size()).toList();
    generator.forEachRate(
        (from, to, rate) ->
            rows.get(from).merge(IntBuffer.wrap(space.marking(to)), rate, Double::sum));
    for (int state = 0; state < space.size(); state++) {
      int[] marking = space.marking(state);
      Map<IntBuffer, Double> expected = new HashMap<>();
      for (Firing firing : plain.firings(marking)) {
        firing
            .ends()
            .forEach(
                (end, probability) ->
                    expected.merge(end, firing.rate() * probability, Double::sum));
        note(
            net.isDirect(firing.transition())
                ? Case.PREDECESSOR_BY_FIXED_RATE
                : Case.PREDECESSOR_BY_EXPANSION,
            !firing.ends().containsKey(IntBuffer.wrap(marking)));
      }
      expected.remove(IntBuffer.wrap(marking));
      Map<IntBuffer, Double> row = rows.get(state);
      require(row.size() == expected.size(), "the generator has other edges", marking);
      expected.forEach(
          (end, rate) ->
              require(isClose(row.getOrDefault(end, 0.0), rate), "a rate differs", marking));
    }
  }

  private static boolean isClose(double found, double expected) {
    return Math.abs(found - expected) <= 1e-12 * expected;
  }

  private void note(Case which, boolean occurs) {
    if (occurs) {
      reached.add(which);
    }
  }

  /** It runs millions of times, which is too often for an AssertJ object each. */
  private void require(boolean holds, String problem, int[] marking) {
    if (!holds) {
      throw new AssertionError(problem + " in " + net.net().describe(marking) + " of\n" + text);
    }
  }
}
