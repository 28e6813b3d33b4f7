package dev.spn.sim.firing;

import dev.spn.api.formula.Operator;
import dev.spn.api.service.CompiledNet;
import dev.spn.core.Spn;
import dev.spn.core.compiler.TableCompiler;
import dev.spn.sim.measure.EstimationProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random net in two forms: the text that spn compiles, and plain data for the {@link
 * ReferenceRule}, which so depends on nothing that spn derives from that text.
 */
final class RandomNet {
  static final int UNLIMITED = Integer.MAX_VALUE;

  private static final Spn SPN = Spn.load();
  private static final Term ONE = constant(1);

  /** What a net may use. Each family but the last includes those before it. */
  enum Family {
    /** Exponential transitions with fixed arcs: what the bytecode kernel takes. */
    KERNEL,
    /** Also immediate transitions and marking-dependent arcs. */
    GSPN,
    /** Also fixed delays and {@code blocking after}; one in ten has 200 transitions. */
    GENERAL,
    /** A GSPN with a capacity on every place. */
    BOUNDED
  }

  enum Timing {
    IMMEDIATE,
    EXPONENTIAL,
    DETERMINISTIC
  }

  /** A formula as text, and as a function of the marking. */
  record Term(String text, ToDoubleFunction<int[]> function) {
    double in(int[] marking) {
      return function.applyAsDouble(marking);
    }

    boolean isFixed() {
      return !text.contains("#");
    }
  }

  /** A transition. Its arcs go by place, and its intensity is its rate or its weight. */
  record Event(
      Map<Integer, Term> inputs,
      Map<Integer, Term> outputs,
      Map<Integer, Term> inhibitors,
      Term guard,
      Timing timing,
      Term intensity,
      int priority,
      int servers,
      boolean blocksAfter) {}

  final int[] initial;
  final int[] capacities;
  final List<Event> events = new ArrayList<>();
  final Term reward;
  final Term up;

  /** Whether its one measure is the time until {@code up} fails. If not, it has the reward too. */
  final boolean endsAtFailure;

  final CompiledNet compiled;
  final List<EstimationProblem> problems;

  private final SplittableRandom random;
  private final Family family;
  private final String text;

  private RandomNet(Family family, long seed) {
    this.family = family;
    random = new SplittableRandom(seed);
    capacities = new int[random.nextInt(2, 5)];
    Arrays.setAll(
        capacities,
        place -> family == Family.BOUNDED || oneIn(2) ? random.nextInt(1, 7) : UNLIMITED);
    initial = randomMarking(random);
    int size = family == Family.GENERAL && oneIn(10) ? 200 : random.nextInt(1, 9);
    IntStream.range(0, size).forEach(t -> events.add(event(size < 200)));
    reward = formula(2);
    endsAtFailure = oneIn(4);
    // The first fails only late on a path, and the second is not always a truth value.
    up =
        endsAtFailure && oneIn(2)
            ? apply(Operator.LESS, total(), constant(25))
            : oneIn(10) ? tokens() : condition();
    text = write();
    compiled = new TableCompiler(SPN.plugins()).compile(SPN.parse(text).net());
    problems =
        EstimationProblem.ofAll(
            compiled.net().measures().stream().flatMap(each -> each.queries().stream()).toList());
  }

  /** The nets of the seeds from 0 up. */
  static List<RandomNet> family(Family family, int count) {
    return IntStream.range(0, count).mapToObj(seed -> new RandomNet(family, seed)).toList();
  }

  /** Runs a check on each net with its seed, and shows the net if it fails. */
  static void forEach(List<RandomNet> nets, BiConsumer<RandomNet, Integer> check) {
    for (int seed = 0; seed < nets.size(); seed++) {
      try {
        check.accept(nets.get(seed), seed);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("net " + seed + ":\n" + nets.get(seed) + "\n" + e.getMessage(), e);
      }
    }
  }

  /** Markings within the capacities, which need not be reachable. */
  List<int[]> randomMarkings(int count, long seed) {
    SplittableRandom source = new SplittableRandom(seed);
    return Stream.generate(() -> randomMarking(source)).limit(count).toList();
  }

  private int[] randomMarking(SplittableRandom source) {
    return IntStream.of(capacities).map(most -> source.nextInt(Math.min(most, 8) + 1)).toArray();
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  /** In a large net no formula may be invalid, or one would be so in every marking. */
  private Event event(boolean mayBeInvalid) {
    Timing timing =
        family != Family.KERNEL && oneIn(mayBeInvalid ? 4 : 2)
            ? Timing.IMMEDIATE
            : family == Family.GENERAL && oneIn(3) ? Timing.DETERMINISTIC : Timing.EXPONENTIAL;
    boolean isImmediate = timing == Timing.IMMEDIATE;
    return new Event(
        arcs(isImmediate ? 2 : random.nextInt(3), () -> weight(mayBeInvalid)),
        arcs(random.nextInt(3), () -> weight(mayBeInvalid)),
        arcs(oneIn(3) ? 1 : 0, () -> oneIn(2) ? constant(4) : weight(mayBeInvalid)),
        oneIn(3) ? guard(mayBeInvalid) : ONE,
        timing,
        intensity(mayBeInvalid),
        isImmediate ? random.nextInt(1, 4) : 1,
        isImmediate ? 1 : oneIn(30) ? 0 : new int[] {1, 2, 3, UNLIMITED}[random.nextInt(4)],
        family == Family.GENERAL && !isImmediate && oneIn(3));
  }

  private Map<Integer, Term> arcs(int count, Supplier<Term> weights) {
    Map<Integer, Term> arcs = new TreeMap<>();
    for (int i = 0; i < count; i++) {
      arcs.put(random.nextInt(capacities.length), weights.get());
    }
    return arcs;
  }

  private Term weight(boolean mayBeInvalid) {
    if (family != Family.KERNEL && oneIn(4)) {
      Term small = apply(oneIn(2) ? Operator.MIN : Operator.REMAINDER, tokens(), constant(3));
      return mayBeInvalid && oneIn(12)
          ? apply(oneIn(2) ? Operator.SUBTRACT : Operator.DIVIDE, small, constant(2))
          : small;
    }
    return oneIn(8)
        ? new Term("two", marking -> 2)
        : constant(new int[] {0, 1, 1, 1, 1, 1, 2, 2, 3}[random.nextInt(9)]);
  }

  private Term intensity(boolean mayBeInvalid) {
    if (oneIn(2)) {
      return constant(random.nextInt(1, 40) / 10.0);
    }
    if (mayBeInvalid && oneIn(4)) {
      // It turns negative only late on a path, if the place fills.
      return apply(Operator.SUBTRACT, constant(15.5), tokens());
    }
    if (!mayBeInvalid || oneIn(2)) {
      return apply(Operator.MULTIPLY, tokens(), constant(0.7));
    }
    return oneIn(6)
        ? formula(2)
        : apply(Operator.MIN, apply(Operator.ABS, formula(2)), constant(9));
  }

  private Term guard(boolean mayBeInvalid) {
    if (!mayBeInvalid || oneIn(2)) {
      return condition();
    }
    return oneIn(3) ? apply(Operator.GREATER, quotient(), constant(0.5)) : formula(2);
  }

  /** It is infinite or NaN where a place is empty. */
  private Term quotient() {
    return apply(Operator.DIVIDE, tokens(), tokens());
  }

  private Term condition() {
    return apply(oneIn(2) ? Operator.LESS : Operator.AT_LEAST, tokens(), constant(2));
  }

  /** Any operators. The first operand reads the marking, so the reader folds and refuses none. */
  private Term formula(int depth) {
    if (depth == 0) {
      return oneIn(10) ? quotient() : tokens();
    }
    Operator operator = Operator.values()[random.nextInt(Operator.values().length)];
    Term[] operands = new Term[operator.arity()];
    Arrays.setAll(
        operands,
        i -> i > 0 && oneIn(2) ? constant(random.nextInt(1, 4)) : formula(random.nextInt(depth)));
    return apply(operator, operands);
  }

  private Term tokens() {
    int place = random.nextInt(capacities.length);
    return new Term("#P" + place, marking -> marking[place]);
  }

  private Term total() {
    return new Term(
        IntStream.range(0, capacities.length)
            .mapToObj(place -> "#P" + place)
            .collect(Collectors.joining(" + ", "(", ")")),
        marking -> IntStream.of(marking).sum());
  }

  private static Term constant(double value) {
    return new Term(String.valueOf(value), marking -> value);
  }

  private static Term apply(Operator operator, Term... operands) {
    List<String> texts = Arrays.stream(operands).map(Term::text).toList();
    String text;
    if (operator.isFunction() || operands.length == 1) {
      text = operator.symbol() + "(" + String.join(", ", texts) + ")";
    } else if (operator == Operator.CHOOSE) {
      text = texts.get(0) + " ? " + texts.get(1) + " : " + texts.get(2);
    } else {
      text = String.join(" " + operator.symbol() + " ", texts);
    }
    return new Term(
        "(" + text + ")",
        marking -> {
          double[] values = new double[3];
          IntStream.range(0, operands.length).forEach(i -> values[i] = operands[i].in(marking));
          return operator.apply(values[0], values[1], values[2]);
        });
  }

  private String write() {
    StringBuilder out = new StringBuilder("param two = 2\n");
    for (int place = 0; place < initial.length; place++) {
      out.append("place P" + place + " = " + initial[place]);
      out.append(capacities[place] == UNLIMITED ? "\n" : " capacity " + capacities[place] + "\n");
    }
    for (int t = 0; t < events.size(); t++) {
      out.append("transition t" + t + ": " + write(events.get(t)) + "\n");
    }
    return out
        + (endsAtFailure
            ? "measure up = mttf(" + up.text + ")"
            : "measure up = mut(" + up.text + "), reward = accumulated(" + reward.text + ", 1)");
  }

  private static String write(Event event) {
    String servers = " servers " + (event.servers == UNLIMITED ? "inf" : event.servers);
    return write(event.inputs, " + ")
        + " -> "
        + write(event.outputs, " + ")
        + switch (event.timing) {
          case IMMEDIATE ->
              " @ immediate weight " + event.intensity.text + " priority " + event.priority;
          case EXPONENTIAL -> " @ exp(" + event.intensity.text + ")" + servers;
          case DETERMINISTIC -> " @ det(1)" + servers;
        }
        + (event.inhibitors.isEmpty() ? "" : " unless " + write(event.inhibitors, ", "))
        + (event.guard.isFixed() ? "" : " when " + event.guard.text)
        + (event.blocksAfter ? " blocking after" : "");
  }

  private static String write(Map<Integer, Term> arcs, String separator) {
    return arcs.entrySet().stream()
        .map(arc -> "(" + arc.getValue().text + ")*P" + arc.getKey())
        .collect(Collectors.joining(separator));
  }

  @Override
  public String toString() {
    return text;
  }
}
