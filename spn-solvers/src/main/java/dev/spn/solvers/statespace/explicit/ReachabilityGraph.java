package dev.spn.solvers.statespace.explicit;

import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.FiringRule;
import dev.spn.api.service.Progress;
import dev.spn.solvers.runtime.Memory;
import dev.spn.solvers.statespace.coverability.SelfCoveringSearch;
import dev.spn.solvers.statespace.marking.MarkingLayout;
import dev.spn.solvers.statespace.marking.MarkingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The full reachability graph: every marking is a node, vanishing ones too, and every firing is an
 * edge. A sequential breadth-first search numbers the markings. If a limit or an unbounded place
 * ends the search, the graph holds what was found.
 */
public final class ReachabilityGraph {
  private static final int CHECK_EVERY = 1 << 10;
  private static final int MAX_EDGES = Integer.MAX_VALUE - 8;

  private final CompiledNet compiled;
  private final FiringRule rule;
  private final int[] enabled;
  private final double[] intensities;
  private final int[] maxTokens;
  private final BitSet fired = new BitSet();
  private final BitSet vanishing = new BitSet();
  private final BitSet unbounded = new BitSet();
  private MarkingLayout layout;
  private MarkingTable table;
  private long[] packed;
  private int[] parents = new int[16];
  private int[] firstEdge = new int[16];
  private int[] targets = new int[16];
  private int expanded;
  private @Nullable String whyPartial;

  /** Explores up to {@code maxTangible} tangible markings, and ten times as many in all. */
  public ReachabilityGraph(CompiledNet compiled, long maxTangible, Context context) {
    this.compiled = compiled;
    Net net = compiled.net();
    rule = compiled.newRule();
    enabled = new int[net.transitions().size()];
    intensities = new double[enabled.length];
    maxTokens = net.initialMarking();
    layout = MarkingLayout.guess(net);
    table = new MarkingTable(layout);
    packed = new long[layout.words()];
    add(net.initialMarking(), -1);
    try {
      explore(Math.min(maxTangible, MarkingTable.MAX_MARKINGS / 20), context);
    } catch (AnalysisException e) {
      whyPartial = e.problem();
    }
  }

  private void explore(long maxTangible, Context context) {
    Cancellation cancellation = context.service(Cancellation.class);
    Progress progress = context.service(Progress.class);
    int checkEvery = Math.max(1, CHECK_EVERY / (1 + enabled.length / 64));
    int[] next = new int[maxTokens.length];
    long tangible = 0;
    for (long nextSearch = 16; expanded < table.size(); expanded++) {
      if (expanded % checkEvery == 0) {
        cancellation.check();
        progress.report(() -> String.format(Locale.ROOT, "exploring: %,d markings", table.size()));
        Memory.require(
            (double) table.growthBytes() + (1 << 21),
            "the graph",
            AnalysisException.Reason.TOO_LARGE);
      }
      for (; nextSearch <= table.size(); nextSearch *= 4) {
        stopIfUnbounded((int) nextSearch);
      }
      int[] marking = table.marking(expanded);
      int count = rule.immediates(marking, enabled, intensities);
      vanishing.set(expanded, count > 0);
      if ((count == 0 && ++tangible > maxTangible)
          || table.size() > 10 * maxTangible + enabled.length) {
        throw tooLarge(
            String.format(
                Locale.ROOT,
                "there are more markings than the limit of %,d, which --max-states can raise",
                maxTangible));
      }
      count = count > 0 ? count : rule.timed(marking, enabled, intensities);
      int edge = firstEdge[expanded];
      targets = withRoom(targets, (long) edge + count);
      for (int i = 0; i < count; i++) {
        fired.set(enabled[i]);
        rule.fire(enabled[i], marking, next);
        targets[edge++] = add(next, expanded);
      }
      firstEdge = withRoom(firstEdge, expanded + 2L);
      firstEdge[expanded + 1] = edge;
    }
  }

  private void stopIfUnbounded(int count) {
    Optional<SelfCoveringSearch.Proof> proof =
        new SelfCoveringSearch(compiled, table, marking -> parents[marking]).find(count);
    if (proof.isPresent()) {
      unbounded.or(proof.get().growing());
      throw proof.get().error();
    }
  }

  private int add(int[] marking, int parent) {
    for (int place = 0; place < marking.length; place++) {
      maxTokens[place] = Math.max(maxTokens[place], marking[place]);
      if (!layout.fits(place, marking[place])) {
        MarkingLayout wider =
            layout.widen(new MarkingLayout.Overflow(place, marking[place]), maxTokens);
        table = table.repack(wider);
        layout = wider;
        packed = new long[wider.words()];
      }
    }
    layout.pack(marking, packed, 0);
    int known = table.size();
    parents = withRoom(parents, known + 1L);
    int number = table.add(packed, 0);
    if (number == known) {
      parents[number] = parent;
    }
    return number;
  }

  private static int[] withRoom(int[] array, long length) {
    if (length <= array.length) {
      return array;
    }
    if (length > MAX_EDGES) {
      throw tooLarge("there are more than 2^31 firings");
    }
    int longer = (int) Math.min(MAX_EDGES, length + length / 2);
    Memory.require(4.0 * longer, "the graph", AnalysisException.Reason.TOO_LARGE);
    return Arrays.copyOf(array, longer);
  }

  private static AnalysisException tooLarge(String problem) {
    return new AnalysisException(AnalysisException.Reason.TOO_LARGE, problem, "");
  }

  /** Why the search ended early, if it did. */
  public Optional<String> whyPartial() {
    return Optional.ofNullable(whyPartial);
  }

  /**
   * The number of markings that were expanded. They are the first ones, and only they have edges.
   */
  public int size() {
    return expanded;
  }

  /** The most tokens that a place was seen to hold. */
  public int maxTokens(Place place) {
    return maxTokens[place.index()];
  }

  /** Whether a place was proved to be unbounded. */
  public boolean isUnbounded(Place place) {
    return unbounded.get(place.index());
  }

  /** Whether a transition was seen to fire. */
  public boolean fires(Transition transition) {
    return fired.get(transition.index());
  }

  /** Whether an immediate transition is enabled in a marking. */
  public boolean isVanishing(int marking) {
    return vanishing.get(marking);
  }

  /** A marking's first edge. Its edges end where those of the next marking begin. */
  public int firstEdge(int marking) {
    return firstEdge[marking];
  }

  /** Where an edge leads. */
  public int target(int edge) {
    return targets[edge];
  }

  /** The tokens of a marking. */
  public int[] marking(int marking) {
    return table.marking(marking);
  }

  /** The transitions of a marking's edges, in their order. */
  public int[] transitions(int marking) {
    int[] tokens = table.marking(marking);
    return Arrays.copyOf(
        enabled,
        isVanishing(marking)
            ? rule.immediates(tokens, enabled, intensities)
            : rule.timed(tokens, enabled, intensities));
  }

  /** A shortest firing sequence from the initial marking. */
  public List<Transition> pathTo(int marking) {
    List<Transition> path = new ArrayList<>();
    for (int at = marking; at > 0; at = parents[at]) {
      int choice = 0;
      while (targets[firstEdge[parents[at]] + choice] != at) {
        choice++;
      }
      path.add(compiled.net().transitions().get(transitions(parents[at])[choice]));
    }
    Collections.reverse(path);
    return path;
  }
}
