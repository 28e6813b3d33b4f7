package dev.spn.solvers.statespace.explicit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Transition;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import dev.spn.solvers.RandomGspn;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

class FiringRatesTest {
  private final Spn spn = Spn.load();

  @Property(tries = 25, seed = "1")
  void cachedRatesAreThoseOfTheFiringRule(@ForAll long seed) {
    Random random = new Random(seed);
    String net = new RandomGspn(random).toString();
    ExploredSpace space =
        (ExploredSpace) spn.study(spn.parse(net), Options.defaults()).stateSpace();
    List<Transition> all = space.net().transitions();
    List<Transition> some = all.stream().filter(t -> random.nextInt(3) > 0).toList();
    Statistics.label("large, with an immediate transition counted")
        .collect(space.size() > 4096 && some.stream().anyMatch(Transition::isImmediate))
        .coverage(kinds -> kinds.check(true).count(n -> n >= 3));
    FiringRates cached = new FiringRates(space, some, new double[0], () -> {});
    // Clock rates differ from state to state, so with them nothing is cached.
    FiringRates plain = new FiringRates(space, all, new double[space.size()], () -> {});

    double most = 0;
    for (int state = 0; state < space.size(); state++) {
      double[] expected = plain.of(state);
      double[] found = cached.of(state);
      for (Transition t : some) {
        most = Math.max(most, Math.abs(found[t.index()] - expected[t.index()]));
      }
    }

    assertThat(most).as(net).isLessThan(1e-12);
  }
}
