package dev.spn.cpn;

import static dev.spn.cpn.Models.SPN;
import static dev.spn.cpn.Models.assertClose;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

class LumpingTest {
  private static final String MEASURES =
      """
      measure A = steady(up(S))
      measure loss = steady(stop(S))
      measure MTTF = mttf(up(S))
      measure R = reliability(up(S), 2)
      measure repairs = throughput(repair)
      measure early = firings(fail, 3)
      measure degraded = steady(#Degraded)
      """;

  @Property(tries = 250, seed = "5")
  void lumpingChangesNoMeasure(@ForAll long seed, @ForAll boolean namesAUnit) {
    String own = namesAUnit ? "measure own = throughput(repair(U0)) + steady(up(U0))" : "";
    Model model = Models.read("random.rbd", new RandomDiagram(seed).text + MEASURES + own);

    Results lumped = SPN.solve(model);
    Results whole = SPN.solve(Models.unlumped(model));

    model
        .wantedMeasures()
        .forEach(name -> assertClose(lumped.get(name).value(), whole.get(name).value()));
    Statistics.collect(
        lumped.states().orElseThrow().tangible() < whole.states().orElseThrow().tangible());
    Statistics.coverage(smaller -> smaller.check(true).percentage(share -> share > 30));
  }
}
