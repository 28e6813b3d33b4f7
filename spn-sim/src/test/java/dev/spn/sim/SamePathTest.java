package dev.spn.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import org.junit.jupiter.api.Test;

class SamePathTest {
  private static final Spn SPN = Spn.load();

  @Test
  void aZeroThatChangesItsSignIsSeenByADivision() {
    Model model =
        SPN.parse(
            """
            place N, Empty
            transition tick: -> N @ det(1)
            measure odd = accumulated(1 / ((#N % 2 * 2 - 1) * #Empty) > 0, 40000)
            """);

    assertThat(SPN.simulate(model).get("odd").value()).isEqualTo(20_000);
  }

  @Test
  void aMeasureThatReadsTheTimeLeavesThePathsAsTheyAre() {
    String queue =
        """
        place Q
        transition arrive: -> Q @ exp(0.8)
        transition serve: Q -> @ uniform(0, 2)
        measure served = firings(serve, 30)
        """;
    Options options = Options.builder().replications(200).build();

    Results alone = SPN.simulate(SPN.parse(queue), options);
    Results beside =
        SPN.simulate(SPN.parse(queue + "measure w = accumulated(time * #Q, 30)"), options);

    assertThat(beside.get("served")).isEqualTo(alone.get("served"));
  }
}
