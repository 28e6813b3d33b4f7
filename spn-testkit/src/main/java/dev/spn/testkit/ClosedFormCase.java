package dev.spn.testkit;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.util.List;

/**
 * A question with an answer in closed form.
 *
 * @param title what it tests
 * @param net the model, without a measure
 * @param formula the measure
 * @param truth its value
 * @param difficulty how much a sound method may fall short
 */
record ClosedFormCase(
    String title, String net, String formula, double truth, Difficulty difficulty) {
  /** How much a sound method may fall short on a question. */
  enum Difficulty {
    /** A method that takes the question must answer it closely. */
    EASY,
    /** It may give up, or give wide bounds. */
    HARD,
    /**
     * Hard, and the measure stays 0 until a firing that is too rare for plain simulation to see.
     */
    RARE_EVENT
  }

  private static final double ROUNDING = 1e-12;

  /** Fails at the rate 1, and is repaired at the rate 3. */
  private static final String UNIT =
      """
      place Up = 1, Down
      transition fail: Up -> Down @ exp(1)
      transition repair: Down -> Up @ exp(3)
      """;

  private static final String QUEUE =
      """
      place Jobs capacity 3
      transition arrive: -> Jobs @ exp(1)
      transition serve: Jobs -> @ exp(2)
      """;

  private static final String RING =
      """
      place A = 1, B, C
      transition ab: A -> B @ exp(1)
      transition bc: B -> C @ exp(1)
      transition ca: C -> A @ exp(1)
      """;

  /** Its initial marking is vanishing, and goes to A or B with the odds 1 to 3. */
  private static final String CHOICE =
      """
      place Start = 1, A, B
      transition a: Start -> A @ immediate weight 1
      transition b: Start -> B @ immediate weight 3
      transition endA: A -> Start @ exp(1)
      transition endB: B -> Start @ exp(2)
      """;

  private static final String FORK =
      """
      place Start = 1, Left, Right
      transition left: Start -> Left @ exp(1)
      transition right: Start -> Right @ exp(3)
      """;

  private static final String PAIR =
      """
      place Up = 2, Down
      transition fail: Up -> Down @ exp(%s) servers inf
      transition repair: Down -> Up @ exp(1) servers inf
      """;

  /** Nearly decomposable: day and night alternate a billion times more slowly than the unit. */
  private static final String SWITCH =
      UNIT
          + """
          place Day = 1, Night
          transition dusk: Day -> Night @ exp(1e-9)
          transition dawn: Night -> Day @ exp(3e-9)
          """;

  /** Questions beyond means. Only a solver that names their kinds of query is asked them. */
  static final List<ClosedFormCase> STATISTICS =
      List.of(
          easy("a variance", UNIT, "variance(#Up)", 3.0 / 16),
          easy("a median lifetime", UNIT, "quantile(lifetime(#Up == 1), 0.5)", Math.log(2)),
          easy("which comes first", FORK, "until(#Start == 1, #Left == 1)", 0.25));

  static final List<ClosedFormCase> ALL =
      List.of(
          easy("a unit's availability", UNIT, "steady(#Up)", 0.75),
          easy("a queue's length", QUEUE, "steady(#Jobs)", 11.0 / 15),
          easy("a throughput", QUEUE, "throughput(serve)", 14.0 / 15),
          easy("arithmetic on queries", QUEUE, "steady(#Jobs) / throughput(serve)", 11.0 / 14),
          easy("a reward that can be negative", UNIT, "steady(1 - 8 * #Down)", -1),
          easy("a periodic chain", RING, "steady(#A)", 1.0 / 3),
          easy("immediate transitions", CHOICE, "throughput(b)", 1.2),
          easy("several servers", PAIR.formatted(1), "steady(#Up == 2)", 0.25),
          easy("a mean down time", UNIT, "mdt(#Up == 1)", 1.0 / 3),
          easy("a mean time to failure", PAIR.formatted(1), "mttf(#Up > 0)", 2),
          easy("a value at a time", UNIT, "at(#Up, 0.5)", 0.75 + Math.exp(-2) / 4),
          easy("an integral", UNIT, "accumulated(#Up, 1)", 0.75 - Math.expm1(-4) / 16),
          easy("a count of firings", FORK, "firings(left, 0.25)", -Math.expm1(-1) / 4),
          easy("a reliability", UNIT, "reliability(#Up == 1, 1)", Math.exp(-1)),
          easy("a fixed delay", UNIT.replace("exp(3)", "det(3)"), "mdt(#Up == 1)", 3),
          new ClosedFormCase("two closed classes", FORK, "steady(#Left)", 0.25, Difficulty.HARD),
          new ClosedFormCase(
              "a tiny probability",
              PAIR.formatted(1e-9),
              "steady(#Up == 0)",
              Math.pow(1e-9 / (1 + 1e-9), 2),
              Difficulty.RARE_EVENT),
          new ClosedFormCase(
              "a reward that cancels",
              QUEUE.replace("exp(1)", "exp(3)"),
              "steady(3 * (#Jobs < 3) - 2 * (#Jobs > 0))",
              0,
              Difficulty.HARD),
          new ClosedFormCase(
              "a nearly decomposable chain",
              SWITCH,
              "steady(#Night)",
              0.25,
              Difficulty.RARE_EVENT));

  private static ClosedFormCase easy(String title, String net, String formula, double truth) {
    return new ClosedFormCase(title, net, formula, truth, Difficulty.EASY);
  }

  /** At this level a sound interval misses once in 100,000 times, and the seed is fixed. */
  static Options.Builder options() {
    return Options.builder().confidence(0.99999).precision(0.05);
  }

  /** The bounds must hold the truth. */
  static void assertHolds(Estimate estimate, double truth) {
    double slack = ROUNDING * Math.abs(truth);
    assertTrue(
        estimate.lower() - slack <= truth && truth <= estimate.upper() + slack,
        "the truth is " + truth + ", but the answer is " + estimate);
  }

  boolean isHard() {
    return difficulty != Difficulty.EASY;
  }

  String text() {
    return net + "measure m = " + formula;
  }

  Model model(Spn spn) {
    return spn.parse(text());
  }
}
