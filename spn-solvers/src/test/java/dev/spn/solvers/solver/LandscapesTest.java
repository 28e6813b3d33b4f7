package dev.spn.solvers.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Chains with wells and slow switches that the pilot walk does not get to see. */
class LandscapesTest {
  private final Spn spn = Spn.load();

  @Property(tries = 20, seed = "1")
  void iterationAgreesWithElimination(@ForAll long seed) {
    String net = landscape(new Random(seed));
    Model model = spn.parse(net);

    Results truth = spn.solve(model, Options.builder().solver("gth").build());
    Results found = spn.solve(model, Options.builder().solver("iterative").build());

    for (String measure : List.of("mean", "edge", "left")) {
      assertThat(truth.get(measure).value())
          .as(net)
          .isBetween(found.get(measure).lower(), found.get(measure).upper());
      assertThat(found.get(measure).relativeError()).as(net).isLessThanOrEqualTo(1e-9);
    }
  }

  private static String landscape(Random random) {
    int length = 30 + random.nextInt(200);
    int width = 2100 / length + random.nextInt(10);
    int slopes = 2 + random.nextInt(7);
    double steepness =
        Math.pow(10, 1.2 * random.nextDouble() - 1) * (random.nextBoolean() ? 1 : -1);
    StringBuilder forth = new StringBuilder();
    for (int slope = 0, end = 0; slope < slopes; slope++) {
      end += 1 + random.nextInt(2 * length / slopes);
      steepness = -steepness;
      forth.append(
          "#X < " + end + " ? " + Math.exp(steepness * (0.5 + random.nextDouble())) + " : ");
    }
    return """
    param length = %d, width = %d
    place X = %d capacity length, Y capacity width, Mode capacity 1
    transition forth: -> X @ exp(%s 0.7)
    transition back: X -> @ exp(1)
    transition up: -> Y @ exp(0.6 * (1 + #Mode))
    transition down: Y -> @ exp(1)
    transition on: -> Mode @ exp(1e-%d)
    transition off: Mode -> @ exp(1e-%d)
    measure mean = steady(#X)
    measure edge = steady(#Y == width)
    measure left = steady(#X < length / 3)
    """
        .formatted(
            length, width, random.nextInt(length), forth, random.nextInt(12), random.nextInt(12));
  }
}
