package dev.spn.core.language;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.source.Location;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpnExporterTest {
  private final Spn spn = Spn.load();

  @TempDir Path folder;

  private String written(Model model) throws IOException {
    Path file = folder.resolve("out.spn");
    spn.write(model, file);
    return Files.readString(file);
  }

  @Test
  void everyClauseIsWrittenBack() throws IOException {
    String text =
        """
        net "a net"

        param n = 2
        param "1st" = 1 / n

        place "Zone d'attente" = 3 * n capacity 10
        place "say \\"hi\\"\\u000a"

        let full = #"Zone d'attente" >= n

        transition t: n*"Zone d'attente" -> (#"Zone d'attente" - 1)*"say \\"hi\\"\\u000a" @ weibull(2, "1st") \
        when !full && time < 5 unless 7*"Zone d'attente" weight 0.5 priority 2 servers n policy prs blocking after resets u seed 7
        transition u: -> @ immediate

        measure a = reliability(full, [1, n])
        measure b = 1 - a + firings(u, 3)
        """;

    assertThat(written(spn.parse(text))).isEqualTo(text);
  }

  @Test
  void everyExampleIsWrittenTheSameAfterARoundTrip() throws IOException {
    try (Stream<Path> examples = Files.list(Path.of(System.getProperty("examples")))) {
      for (Path example : examples.filter(file -> file.toString().endsWith(".spn")).toList()) {
        String once = written(spn.read(example));
        assertThat(written(spn.parse(once))).isEqualTo(once);
      }
    }
  }

  @Property(tries = 1000, seed = "3")
  void aFormulaKeepsItsValueThroughItsText(@ForAll long seed) {
    NetBuilder builder = new NetBuilder("n");
    builder.let("x", randomFormula(new Random(seed), 4));
    Expression original = builder.build().net().lets().get(0).definition();

    Expression reread = spn.parse("place P let x = " + original).net().lets().get(0).definition();

    assertThat(reread.constantValue()).as("%s", original).isEqualTo(original.constantValue());
  }

  private static Formula randomFormula(Random random, int depth) {
    if (depth == 0 || random.nextInt(5) == 0) {
      return Formula.of(random.nextBoolean() ? random.nextInt(7) - 3 : random.nextGaussian());
    }
    Operator operator = Operator.values()[random.nextInt(Operator.values().length)];
    int count = operator.arity() == 2 ? 2 + random.nextInt(2) : operator.arity();
    return new Formula.Operation(
        operator,
        Stream.generate(() -> randomFormula(random, depth - 1)).limit(count).toList(),
        Location.NONE);
  }
}
