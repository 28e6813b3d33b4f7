package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.core.Spn;
import dev.spn.core.discovery.MissingModules;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaultyPluginsTest {
  private static final String QUEUE = System.getProperty("examples") + "/queue.spn";

  private static <P extends Plugin> P plugin(Class<P> kind, String name) {
    P plugin = mock(kind);
    when(plugin.name()).thenReturn(name);
    when(plugin.description()).thenReturn("a mock");
    return plugin;
  }

  @Test
  void aSolverThatCannotBidAndAnImporterThatCannotLookChangeNoResult() {
    Solver solver = plugin(Solver.class, "mute");
    Importer importer = plugin(Importer.class, "blind");
    when(importer.recognises(any())).thenThrow(new IllegalStateException("oops"));

    Outcome run = Outcome.of(Spn.builder().plugin(solver).plugin(importer), "solve", QUEUE);

    assertThat(run.out()).isEqualTo(Outcome.of(Spn.builder(), "solve", QUEUE).out());
    assertThat(run.err()).contains("\"mute\" from", "assess() gave null", "\"blind\" from", "oops");
  }

  @Test
  void theSimulatorStandsInForTheOnlyBidder() {
    Solver solver = plugin(Solver.class, "eager");
    when(solver.assess(any(), any(), any())).thenReturn(new Offer.Bid(1));
    when(solver.solve(any(), any(), any())).thenReturn(Solution.of(List.of()));
    Spn spn = Spn.load(solver);

    Results results =
        spn.solve(
            spn.parse(
                "place P = 1 transition t: P -> @ det(2) policy prs measure m = mttf(#P == 1)"));

    assertThat(results.get("m").value()).isEqualTo(2);
    assertThat(results.warnings()).anyMatch(warning -> warning.contains("0 answers to 1"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, -1})
  void aDelayThatCannotBeEndsTheSimulation(double delay) {
    Distribution distribution = plugin(Distribution.class, "odd");
    when(distribution.law()).thenReturn(random -> () -> delay);
    Spn spn = Spn.load(distribution);
    Model model = spn.parse("place P = 1 transition t: P -> @ odd() measure m = mttf(#P == 1)");

    assertThatThrownBy(() -> spn.solve(model))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContainingAll("the distribution \"odd\" from", "a delay of");
  }

  @Test
  void eachOfOurOptionalPluginsIsNamedWithItsModuleWhereThatIsMissing() {
    Plugins ours = Spn.load().plugins();
    Plugins none = mock(Plugins.class);
    for (Class<? extends Plugin> kind :
        List.of(Solver.class, Analysis.class, Importer.class, Exporter.class)) {
      for (Plugin plugin : ours.all(kind)) {
        String from =
            plugin.getClass().getProtectionDomain().getCodeSource().getLocation().getPath();
        List<String> words = new ArrayList<>(List.of(plugin.name()));
        words.addAll(
            plugin instanceof Importer importer
                ? importer.extensions()
                : plugin instanceof Exporter exporter ? exporter.extensions() : List.of());
        for (String word : from.contains("/spn-core/") ? List.<String>of() : words) {
          assertThat(MissingModules.advice(none, kind, word).orElse(""))
              .as(word)
              .contains(from.replaceFirst(".*/(spn-[a-z-]+)/target/.*", "$1"));
          assertThat(MissingModules.advice(ours, kind, word)).isEmpty();
        }
      }
    }
  }
}
