package dev.spn.cpn.lumping;

import dev.spn.cpn.colour.FlatteningCancellation;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.Part;
import dev.spn.cpn.diagram.UnitTransition;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * The lumped Markov chain of a single branch: states that differ only by a permutation of identical
 * parts inside it are one. In state 0 all its units are good.
 */
public final class BranchChain {
  public final List<State> states = new ArrayList<>();

  /** Each kind of step, with the number of units that can take it. */
  public final Map<Step, Integer> steps = new LinkedHashMap<>();

  private final Part branch;
  private final FlatteningCancellation cancellation;
  private final ToIntFunction<Part> symmetryClass;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<String, DiagramDeclaration.Timing> timings = new HashMap<>();

  /**
   * A state: the condition of each unit in one representative marking, and what the branch has lost
   * there.
   */
  public record State(Map<Part, UnitTransition.Condition> conditions, BigInteger lost) {
    /** The number of units in a condition. */
    public long count(UnitTransition.Condition condition) {
      return conditions.values().stream().filter(condition::equals).count();
    }
  }

  /** A change of state by one transition of one unit. */
  public record Step(
      int from, int to, UnitTransition unitTransition, DiagramDeclaration.Timing timing) {}

  private BranchChain(
      Part branch, ToIntFunction<Part> symmetryClass, FlatteningCancellation cancellation) {
    this.cancellation = cancellation;
    this.branch = branch;
    this.symmetryClass = symmetryClass;
  }

  /**
   * Builds the chain, unless it has more than {@code maxStates} states.
   *
   * @param symmetryClass gives interchangeable parts the same number
   */
  static Optional<BranchChain> of(
      Part branch,
      ToIntFunction<Part> symmetryClass,
      int maxStates,
      FlatteningCancellation cancellation) {
    BranchChain chain = new BranchChain(branch, symmetryClass, cancellation);
    Map<Part, UnitTransition.Condition> good = new LinkedHashMap<>();
    SymmetryLumping.within(branch)
        .filter(part -> part.kind == Part.Kind.UNIT)
        .forEach(unit -> good.put(unit, UnitTransition.Condition.GOOD));
    chain.number(good);
    for (int from = 0; from < chain.states.size(); from++) {
      chain.addSteps(branch, from, true);
      if (chain.states.size() > maxStates) {
        return Optional.empty();
      }
    }
    return Optional.of(chain);
  }

  private void addSteps(Part part, int from, boolean running) {
    Map<Part, UnitTransition.Condition> conditions = states.get(from).conditions;
    boolean runs = running && !lost(part, conditions).equals(part.whole);
    part.branches.forEach(inner -> addSteps(inner.part(), from, runs));
    part.timings.forEach(
        (unitTransition, timing) -> {
          if (unitTransition.from == conditions.get(part)
              && (runs || !unitTransition.needsRunning())) {
            Map<Part, UnitTransition.Condition> after = new LinkedHashMap<>(conditions);
            after.put(part, unitTransition.to);
            steps.merge(
                new Step(
                    from,
                    number(after),
                    unitTransition,
                    timings.computeIfAbsent(timing.toString(), text -> timing)),
                1,
                Integer::sum);
          }
        });
  }

  private int number(Map<Part, UnitTransition.Condition> conditions) {
    return numbers.computeIfAbsent(
        canonicalForm(branch, conditions),
        key -> {
          states.add(new State(conditions, lost(branch, conditions)));
          return states.size() - 1;
        });
  }

  /**
   * A canonical form, which is equal for markings that differ by a permutation of identical
   * branches.
   */
  private String canonicalForm(Part part, Map<Part, UnitTransition.Condition> conditions) {
    cancellation.step();
    return part.kind == Part.Kind.UNIT
        ? String.valueOf(conditions.get(part))
        : part.branches.stream()
            .map(
                inner ->
                    inner.weight()
                        + "*"
                        + symmetryClass.applyAsInt(inner.part())
                        + canonicalForm(inner.part(), conditions))
            .sorted()
            .collect(Collectors.joining(",", "(", ")"));
  }

  private static BigInteger lost(Part part, Map<Part, UnitTransition.Condition> conditions) {
    if (part.kind == Part.Kind.UNIT) {
      return conditions.get(part) == UnitTransition.Condition.FAILED
          ? BigInteger.ONE
          : BigInteger.ZERO;
    }
    return part.lost(inner -> lost(inner, conditions));
  }
}
