package dev.spn.sim.path;

import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a random net that may use every clause of a transition, and conditions on the time. */
final class RandomTimedNet {
  private final SplittableRandom random;
  private final int places;
  private final int transitions;

  /** In a large net no formula may be invalid, or one would be so in every marking. */
  private final boolean mayBeInvalid;

  private final boolean readsTime;

  private RandomTimedNet(long seed, int transitions) {
    random = new SplittableRandom(seed);
    this.transitions = transitions;
    places = 2 + transitions / 3;
    mayBeInvalid = transitions < 20 && oneIn(3);
    readsTime = oneIn(4);
  }

  static String write(long seed, int transitions) {
    return new RandomTimedNet(seed, transitions).write();
  }

  private String write() {
    StringBuilder text = new StringBuilder();
    for (int place = 0; place < places; place++) {
      text.append("place P" + place + " = " + random.nextInt(4))
          .append(oneIn(3) ? " capacity 5\n" : "\n");
    }
    text.append("transition source: -> " + place() + " @ " + oneOf("exp(1)", "det(1)") + "\n");
    for (int t = 0; t < transitions; t++) {
      text.append("transition t" + t + ": " + (oneIn(3) ? immediate() : timed()) + "\n");
    }
    return text
        + (oneIn(5)
            ? "measure m = mttf(" + tokens() + " < 5)"
            : "measure m = mut(" + condition() + "), r = accumulated(" + amount() + ", 1)");
  }

  /** Its first output is a later place than its first input, so that few nets loop in zero time. */
  private String immediate() {
    int from = random.nextInt(places - 1);
    return "P"
        + from
        + (oneIn(2) ? "" : " + " + weight() + "*P" + (from + 1))
        + " -> "
        + (oneIn(4) ? "" : weight() + "*P" + random.nextInt(from + 1, places))
        + " @ immediate weight "
        + amount()
        + " priority "
        + random.nextInt(1, 4)
        + conditions();
  }

  private String timed() {
    boolean isPlain = oneIn(3);
    String delay =
        isPlain || oneIn(4)
            ? "exp(" + amount() + ")"
            : oneOf("det(1)", "det(0.5)", "uniform(0, 2)", "weibull(2, 1 + " + tokens() + ")");
    String servers = " servers " + oneOf("1", "1", "3", "inf");
    return arcs()
        + " -> "
        + arcs()
        + " @ "
        + delay
        + servers
        + conditions()
        + (isPlain ? "" : clockClauses());
  }

  private String clockClauses() {
    return sometimes(" policy " + oneOf("prs", "pri", "resample"))
        + sometimes(" drops " + oneOf("oldest", "random"))
        + sometimes(" blocking after")
        + sometimes(" priority 2")
        + sometimes(" weight " + amount())
        + sometimes(" resets source");
  }

  private String conditions() {
    return sometimes(" unless " + oneOf("3", "(1 + " + tokens() + ")") + "*" + place())
        + sometimes(" when " + guard())
        + (oneIn(8) ? " seed " + random.nextInt(100) : "");
  }

  private String arcs() {
    return IntStream.range(0, oneIn(6) ? 0 : random.nextInt(1, 3))
        .map(arc -> random.nextInt(places))
        .distinct()
        .mapToObj(place -> weight() + "*P" + place)
        .collect(Collectors.joining(" + "));
  }

  private String weight() {
    if (mayBeInvalid && oneIn(12)) {
      return oneOf("1000000000", "(4 - " + tokens() + ")");
    }
    return oneOf("1", "1", "1", "1", "2", "(min(2, " + tokens() + "))");
  }

  private String amount() {
    if (mayBeInvalid && oneIn(4)) {
      return oneOf("(4.5 - " + tokens() + ")", "(" + tokens() + " / " + tokens() + ")");
    }
    return oneOf("1", "0.3", "(0.7 * " + tokens() + ")", "(1 / (1 + " + tokens() + "))");
  }

  private String guard() {
    if (readsTime && oneIn(2)) {
      return oneOf("time > 3", "time <= 7", "time % 4 < 2", "time * time > " + tokens());
    }
    return mayBeInvalid && oneIn(3) ? tokens() + " / " + tokens() + " > 0.5" : condition();
  }

  private String condition() {
    return tokens() + oneOf(" < 2", " >= 1", " != " + tokens());
  }

  private String tokens() {
    return "#" + place();
  }

  private String place() {
    return "P" + random.nextInt(places);
  }

  private String sometimes(String clause) {
    return oneIn(4) ? clause : "";
  }

  private String oneOf(String... texts) {
    return texts[random.nextInt(texts.length)];
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }
}
