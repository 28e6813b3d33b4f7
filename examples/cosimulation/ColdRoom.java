import dev.spn.api.service.Options;
import dev.spn.api.service.Simulation;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.Locale;

/** Co-simulation: this program owns a room's temperature, and the net owns its chiller. */
public final class ColdRoom {
  private static final double HOURS_A_STEP = 0.01;
  private static final int STEPS = 100_000;

  private ColdRoom() {}

  /** Runs from the project's folder. */
  public static void main(String[] arguments) {
    Spn spn = Spn.load();
    Path file = Path.of("examples/cosimulation/chiller.spn");
    Simulation chiller = spn.study(spn.read(file), Options.defaults()).simulation();

    double temperature = chiller.variable("temperature");
    double tooWarm = 0;
    for (int step = 1; step <= STEPS; step++) {
      // Read the marking, step the physics, advance the net, and set its input.
      double target = chiller.tokens("Cooling") == 1 ? -12 : 20;
      temperature = target + (temperature - target) * Math.exp(-HOURS_A_STEP / 8);
      chiller.advanceTo(step * HOURS_A_STEP);
      chiller.setVariable("temperature", temperature);
      chiller.advanceTo(chiller.time());
      tooWarm += temperature > 8 ? HOURS_A_STEP : 0;
    }
    System.out.printf(
        Locale.ROOT,
        "above 8 degrees for %.1f of %.0f hours; availability %.3f%n",
        tooWarm,
        chiller.time(),
        chiller.runningValue("availability"));
  }
}
