package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.service.Context;
import dev.spn.core.Spn;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class AnalyseCommandTest {
  private record Fixed(Map<String, Object> facts) implements Analysis {
    @Override
    public String name() {
      return "fixed";
    }

    @Override
    public String description() {
      return "finds what it is told to";
    }

    @Override
    public Map<String, Object> analyse(Model model, Supplier<Net> net, Context context) {
      context.warn("take care");
      return facts;
    }
  }

  private static String show(Map<String, Object> facts, String format) {
    String model = System.getProperty("examples") + "/queue.spn";
    return Outcome.of(
            Spn.builder().plugin(new Fixed(facts)), "analyse", model, "fixed", "--format", format)
        .out();
  }

  @Test
  void aLoneFactKeepsItsNameEvenIfItIsEmpty() {
    assertThat(show(Map.of("degree", Map.of("Jobs", 2L)), "table"))
        .containsPattern("degree.Jobs +2");
    assertThat(show(Map.of("siphons", List.of()), "table")).containsPattern("siphons +none");
  }

  @Test
  void aFactWithTheNameOfAMemberOfOursIsKeptBesideIt() {
    String json = show(Map.of("warnings", 7L, "size", 3L), "json").replaceAll("\\s", "");

    assertThat(json)
        .contains("\"facts\":{\"warnings\":7}", "\"warnings\":[\"takecare\"]", "\"size\":3");
  }
}
