package dev.spn.cpn.lumping;

import dev.spn.cpn.colour.FlatteningCheck;
import dev.spn.cpn.diagram.Move;
import dev.spn.cpn.diagram.Part;
import dev.spn.cpn.diagram.Plant;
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
 * The states and moves of one branch, in which like parts are interchangeable too. State 0 is all
 * good.
 */
public final class BranchChain {
  public final List<State> states = new ArrayList<>();

  /** Each kind of step, with the number of units that can take it. */
  public final Map<Step, Integer> steps = new LinkedHashMap<>();

  private final Part branch;
  private final FlatteningCheck check;
  private final ToIntFunction<Part> likeness;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<String, Plant.Timing> timings = new HashMap<>();

  /**
   * The condition of each unit in one marking that stands for all like it, and what the branch has
   * lost.
   */
  public record State(Map<Part, Move.Condition> conditions, BigInteger lost) {
    /** The number of units in a condition. */
    public long count(Move.Condition condition) {
      return conditions.values().stream().filter(condition::equals).count();
    }
  }

  /** A unit's move, as it changes the state. */
  public record Step(int from, int to, Move move, Plant.Timing timing) {}

  private BranchChain(Part branch, ToIntFunction<Part> likeness, FlatteningCheck check) {
    this.check = check;
    this.branch = branch;
    this.likeness = likeness;
  }

  /** The chain, unless it has more states than this. Parts with the same number are alike. */
  static Optional<BranchChain> of(
      Part branch, ToIntFunction<Part> likeness, int mostStates, FlatteningCheck check) {
    BranchChain chain = new BranchChain(branch, likeness, check);
    Map<Part, Move.Condition> good = new LinkedHashMap<>();
    Lumping.within(branch)
        .filter(part -> part.kind == Part.Kind.UNIT)
        .forEach(unit -> good.put(unit, Move.Condition.GOOD));
    chain.number(good);
    for (int from = 0; from < chain.states.size(); from++) {
      chain.addSteps(branch, from, true);
      if (chain.states.size() > mostStates) {
        return Optional.empty();
      }
    }
    return Optional.of(chain);
  }

  private void addSteps(Part part, int from, boolean running) {
    Map<Part, Move.Condition> conditions = states.get(from).conditions;
    boolean runs = running && !lost(part, conditions).equals(part.whole);
    part.branches.forEach(inner -> addSteps(inner.part(), from, runs));
    part.timings.forEach(
        (move, timing) -> {
          if (move.from == conditions.get(part) && (runs || !move.needsRunning())) {
            Map<Part, Move.Condition> after = new LinkedHashMap<>(conditions);
            after.put(part, move.to);
            steps.merge(
                new Step(
                    from,
                    number(after),
                    move,
                    timings.computeIfAbsent(timing.toString(), text -> timing)),
                1,
                Integer::sum);
          }
        });
  }

  private int number(Map<Part, Move.Condition> conditions) {
    return numbers.computeIfAbsent(
        key(branch, conditions),
        key -> {
          states.add(new State(conditions, lost(branch, conditions)));
          return states.size() - 1;
        });
  }

  /** The same for markings that differ by swapping like branches. */
  private String key(Part part, Map<Part, Move.Condition> conditions) {
    check.step();
    return part.kind == Part.Kind.UNIT
        ? String.valueOf(conditions.get(part))
        : part.branches.stream()
            .map(
                inner ->
                    inner.weight()
                        + "*"
                        + likeness.applyAsInt(inner.part())
                        + key(inner.part(), conditions))
            .sorted()
            .collect(Collectors.joining(",", "(", ")"));
  }

  private static BigInteger lost(Part part, Map<Part, Move.Condition> conditions) {
    if (part.kind == Part.Kind.UNIT) {
      return conditions.get(part) == Move.Condition.FAILED ? BigInteger.ONE : BigInteger.ZERO;
    }
    return part.lost(inner -> lost(inner, conditions));
  }
}
