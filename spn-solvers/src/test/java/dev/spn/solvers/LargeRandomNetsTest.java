package dev.spn.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.service.Options;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StateCounts;
import dev.spn.core.Spn;
import dev.spn.core.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;

/** Nets that are large enough for the search's batches, guesses and remembered outcomes. */
class LargeRandomNetsTest {
  private final Spn spn = Spn.load();

  @Property(tries = 30, seed = "1")
  void theChainIsThatOfAPlainSearch(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int threads) {
    RandomGspn gspn = new RandomGspn(new Random(seed));
    PlainSearch plain = new PlainSearch(gspn);
    Statistics.label("large with vanishing markings")
        .collect(plain.rows.size() > 2000 && !plain.vanishing.isEmpty())
        .coverage(kinds -> kinds.check(true).count(n -> n >= 5));
    Study study = spn.study(spn.parse(gspn.toString()), Options.builder().threads(threads).build());

    assertThat(study.analyse("states").facts())
        .as("%s", gspn)
        .containsEntry("states", plain.counts().byName());
    assertThat(plain.differenceFrom(study.ctmc())).as("%s", gspn).isLessThan(1e-12);
  }

  private static final class PlainSearch {
    final Map<List<Integer>, Map<List<Integer>, Double>> rows = new HashMap<>();
    final Set<List<Integer>> vanishing = new HashSet<>();
    private final RandomGspn net;
    private long edges;
    private long deadlocks;

    PlainSearch(RandomGspn net) {
      this.net = net;
      Map<List<Integer>, Double> starts = new HashMap<>();
      settle(Arrays.stream(net.initial).boxed().toList(), 1, starts);
      List<List<Integer>> waiting = new ArrayList<>(starts.keySet());
      while (!waiting.isEmpty()) {
        List<Integer> marking = waiting.remove(waiting.size() - 1);
        if (!rows.containsKey(marking)) {
          rows.put(marking, row(marking));
          waiting.addAll(rows.get(marking).keySet());
        }
      }
    }

    private Map<List<Integer>, Double> row(List<Integer> marking) {
      Map<List<Integer>, Double> row = new HashMap<>();
      for (RandomGspn.Rule rule : net.rules) {
        double rate = rule.immediate() ? 0 : net.intensity(rule, marking);
        if (rate > 0) {
          edges++;
          settle(net.fire(rule, marking), rate, row);
        }
      }
      deadlocks += row.isEmpty() ? 1 : 0;
      row.remove(marking);
      return row;
    }

    private void settle(List<Integer> marking, double rate, Map<List<Integer>, Double> row) {
      List<RandomGspn.Rule> enabled =
          net.rules.stream().filter(r -> r.immediate() && net.intensity(r, marking) > 0).toList();
      if (enabled.isEmpty()) {
        row.merge(marking, rate, Double::sum);
        return;
      }
      vanishing.add(marking);
      int priority = enabled.stream().mapToInt(RandomGspn.Rule::priority).max().orElseThrow();
      List<RandomGspn.Rule> first = enabled.stream().filter(r -> r.priority() == priority).toList();
      double total = first.stream().mapToDouble(r -> net.intensity(r, marking)).sum();
      for (RandomGspn.Rule rule : first) {
        settle(net.fire(rule, marking), rate * net.intensity(rule, marking) / total, row);
      }
    }

    StateCounts counts() {
      return new StateCounts(rows.size(), OptionalLong.of(vanishing.size()), edges, deadlocks);
    }

    /** The most that the rates out of a state differ by, in sum. */
    double differenceFrom(Ctmc chain) {
      List<List<Integer>> markings = new ArrayList<>();
      List<Map<List<Integer>, Double>> left = new ArrayList<>();
      double most = 0;
      for (int state = 0; state < chain.states().size(); state++) {
        markings.add(Arrays.stream(chain.states().marking(state)).boxed().toList());
        left.add(new HashMap<>(rows.get(markings.get(state))));
        most = Math.max(most, Math.abs(sum(left.get(state)) - chain.generator().exitRate(state)));
      }
      chain
          .generator()
          .forEachRate(
              (from, to, rate) -> left.get(from).merge(markings.get(to), -rate, Double::sum));
      return Math.max(most, left.stream().mapToDouble(PlainSearch::sum).max().orElseThrow());
    }

    private static double sum(Map<List<Integer>, Double> row) {
      return row.values().stream().mapToDouble(Math::abs).sum();
    }
  }
}
