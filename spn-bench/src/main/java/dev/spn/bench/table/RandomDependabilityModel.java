package dev.spn.bench.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * Writes a random dependability model with several time scales. Its parts fail seldom, and most
 * have a slow way to failure beside the quick one: spares that run out, a hidden fault, wear, or a
 * fitter who is away. The plant is up while {@code up} holds.
 */
final class RandomDependabilityModel {
  private final SplittableRandom random;
  private final StringBuilder text = new StringBuilder();

  private RandomDependabilityModel(long seed) {
    random = new SplittableRandom(seed);
  }

  /** A Markovian plant of so many parts, in series or with the first two in parallel. */
  static String markovian(long seed, int parts) {
    RandomDependabilityModel plant = new RandomDependabilityModel(seed);
    List<String> ups = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      ups.add(plant.part(part));
    }
    if (parts > 1 && plant.random.nextInt(4) == 0) {
      ups.add("(" + ups.remove(0) + " || " + ups.remove(0) + ")");
    }
    return plant.text + "let up = " + String.join(" && ", ups) + "\n";
  }

  /** Independent parts, each a model of its own. Part i is up while {@code up}<i>i</i> holds. */
  static List<String> parts(long seed, int count) {
    RandomDependabilityModel plant = new RandomDependabilityModel(seed);
    List<String> parts = new ArrayList<>();
    for (int part = 0; part < count; part++) {
      plant.text.setLength(0);
      String up = plant.part(part);
      parts.add(plant.text + "let up" + part + " = " + up + "\n");
    }
    return parts;
  }

  /** A standby, or one part with a store of spares, in which one delay is not exponential. */
  static String withGeneralDelay(long seed) {
    RandomDependabilityModel plant = new RandomDependabilityModel(seed);
    double failure = plant.between(1e-6, 1e-3);
    double replacement = plant.between(0.1, 10);
    double delivery = 1 / (failure * plant.between(4, 40));
    if (plant.random.nextInt(3) == 0) {
      return plant.standby(failure, replacement);
    }
    boolean isReplacement = plant.random.nextBoolean();
    String up =
        plant.spares(
            0,
            failure,
            isReplacement ? plant.general(replacement) : exp(1 / replacement),
            isReplacement ? exp(1 / delivery) : plant.general(delivery));
    return plant.text + "let up = " + up + "\n";
  }

  /** A standby that wears out, or whose battery runs down, before the repair is over. */
  private String standby(double failure, double repair) {
    String ending =
        random.nextBoolean()
            ? String.format(Locale.ROOT, "weibull(2, %.3g)", repair * between(1e2, 1e4))
            : String.format(Locale.ROOT, "det(%.3g)", repair * between(8, 20));
    write(
        0,
        """
        place Up = 1, Standby, Dead
        transition fail: Up -> Standby @ %s
        transition repair: Standby -> Up @ %s
        transition end: Standby -> Dead @ %s
        transition shock: Standby -> Dead @ %s
        transition rebuild: Dead -> Up @ exp(0.1)
        let up = #Dead == 0
        """,
        exp(failure),
        exp(1 / repair),
        ending,
        exp(between(1e-11, 1e-6) / repair));
    return text.toString();
  }

  private String part(int id) {
    double failure = between(1e-6, 1e-3);
    String repair = exp(between(0.1, 10));
    return switch (random.nextInt(6)) {
      case 0 -> voting(id, failure, exp(failure * between(1e2, 1e5)));
      case 1 -> hiddenFault(id, failure, repair);
      case 2 -> wear(id, failure, repair);
      case 3 -> absentFitter(id, failure, repair);
      default -> spares(id, failure, repair, exp(failure * between(4, 40)));
    };
  }

  /** Like units. A failure that is not covered stops them all for a long time. */
  private String voting(int id, double failure, String repair) {
    write(
        id,
        """
        place Up$ = %d, Found$, Down$, Crashed$
        transition fail$: Up$ -> Found$ @ %s servers inf unless Crashed$
        transition covered$: Found$ -> Down$ @ immediate
        transition missed$: Found$ -> Crashed$ @ immediate weight %.3g
        transition repair$: Down$ -> Up$ @ %s
        transition rebuild$: Crashed$ -> Up$ @ %s
        """,
        random.nextInt(2, 5),
        exp(failure),
        between(1e-10, 1e-5),
        repair,
        exp(between(1e-4, 1e-1)));
    return "(#Up" + id + " > 0 && #Crashed" + id + " == 0)";
  }

  /** Standbys that fail unseen, until a test or a demand. */
  private String hiddenFault(int id, double failure, String repair) {
    write(
        id,
        """
        place Running$ = 1, Ready$ = %d, Hidden$, Down$
        transition fail$: Running$ -> Down$ @ %s
        transition start$: Ready$ -> Running$ @ immediate unless Running$
        transition decay$: Ready$ -> Hidden$ @ %s servers inf
        transition test$: (#Hidden$)*Hidden$ -> (#Hidden$)*Down$ @ %s when #Hidden$ > 0
        transition repair$: Down$ -> Ready$ @ %s
        """,
        random.nextInt(1, 4),
        exp(failure),
        exp(failure * between(0.01, 1)),
        exp(failure * between(10, 1000)),
        repair);
    return "#Running" + id + " > 0";
  }

  /** Wear that creeps up against slow servicing, and at last makes the units fail at once. */
  private String wear(int id, double failure, String repair) {
    int stages = random.nextInt(4, 10);
    write(
        id,
        """
        place Up$ = 2, Down$, Wear$ capacity %d
        transition wear$: -> Wear$ @ %s
        transition service$: Wear$ -> @ %s
        transition fail$: Up$ -> Down$ @ exp(#Wear$ == %d ? %.3g : %.3g) servers inf
        transition repair$: Down$ -> Up$ @ %s
        """,
        stages,
        exp(failure),
        exp(failure * between(3, 20)),
        stages,
        between(1e-2, 1),
        failure,
        repair);
    return "#Up" + id + " > 0";
  }

  private String absentFitter(int id, double failure, String repair) {
    double absence = failure * between(3, 100);
    write(
        id,
        """
        place Up$ = %d, Down$, Away$
        transition fail$: Up$ -> Down$ @ %s servers inf
        transition repair$: Down$ -> Up$ @ %s unless Away$
        transition leave$: -> Away$ @ %s unless Away$
        transition return$: Away$ -> @ %s
        """,
        random.nextInt(2, 5),
        exp(failure),
        repair,
        exp(absence * between(1e-7, 1e-3)),
        exp(absence));
    return "#Up" + id + " > 0";
  }

  private String spares(int id, double failure, String replacement, String delivery) {
    write(
        id,
        """
        place Up$ = 2, Down$, Spares$ = %d, Ordered$
        transition fail$: Up$ -> Down$ @ %s servers inf
        transition replace$: Down$ + Spares$ -> Up$ + Ordered$ @ %s
        transition deliver$: Ordered$ -> Spares$ @ %s
        """,
        random.nextInt(3, 11),
        exp(failure),
        replacement,
        delivery);
    return "#Up" + id + " > 0";
  }

  /** Each $ stands for the part's number. */
  private void write(int id, String template, Object... values) {
    text.append(String.format(Locale.ROOT, template.replace("$", String.valueOf(id)), values));
  }

  private String general(double mean) {
    return switch (random.nextInt(3)) {
      case 0 -> String.format(Locale.ROOT, "det(%.3g)", mean);
      case 1 -> String.format(Locale.ROOT, "uniform(0, %.3g)", 2 * mean);
      default -> String.format(Locale.ROOT, "erlang(2, %.3g)", 2 / mean);
    };
  }

  private static String exp(double rate) {
    return String.format(Locale.ROOT, "exp(%.3g)", rate);
  }

  /** Uniform on a logarithmic scale. */
  private double between(double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }
}
