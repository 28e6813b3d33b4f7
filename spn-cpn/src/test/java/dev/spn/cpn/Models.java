package dev.spn.cpn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.net.Model;
import dev.spn.api.result.Findings;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import java.nio.file.Path;

/** Short ways to read and solve a text or an example. */
final class Models {
  static final Spn SPN = Spn.load();

  private Models() {}

  static Model example(String file) {
    return SPN.read(Path.of(System.getProperty("examples"), file));
  }

  static Model read(String file, String text) {
    return SPN.read(Source.of(file, text), Options.defaults());
  }

  static Model asking(Model model, String formula) {
    return model.withMeasure("asked", SPN.formula(Source.of("-m", formula))).only("asked");
  }

  static double value(Model model, String formula) {
    return SPN.solve(asking(model, formula)).get("asked").value();
  }

  /** The same model with no lumping. */
  static Model unlumped(Model model) {
    return Model.of(model.name(), model.parameters(), model.measures(), same -> model.net());
  }

  static Findings cutSets(Model model, String... keysAndValues) {
    Options.Builder options = Options.builder();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      options.pluginOption(keysAndValues[i], keysAndValues[i + 1]);
    }
    return SPN.study(model, options.build()).analyse("cutsets");
  }

  static double probability(Findings findings) {
    return (Double) findings.facts().get("probability");
  }

  static void assertClose(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-8 * Math.abs(expected) + 1e-15));
  }
}
