package dev.spn.cpn.diagram;

import dev.spn.api.diagram.Fraction;
import dev.spn.api.formula.Formula;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A unit or a block of a diagram. Every kind of block is a weighted vote: it runs while the weights
 * of its running branches reach {@link #needed}.
 *
 * <p>What a part has <em>lost</em> of its capacity is a whole number from 0 to its {@link #whole},
 * and its stop function is that share of its impact. Whole numbers let stop functions add up
 * without rounding, in any branch that holds the part.
 */
public final class Part {
  /** How it is written. */
  public enum Kind {
    UNIT,
    SERIES,
    PARALLEL,
    ATLEAST,
    FAILSAT,
    WEIGHTED
  }

  public final Formula.Name name;
  public final Kind kind;
  public final List<Branch> branches;

  /** The weight that must run. */
  public final BigInteger needed;

  /** The k of a voting block, as written. */
  public final Formula threshold;

  /** The timing of each transition that a unit has; empty for a block. */
  public final Map<UnitTransition, DiagramDeclaration.Timing> timings;

  /** What it has lost when it is stopped: the denominator of its losses. */
  public final BigInteger whole;

  /** The blocks that have it as a branch, each as often as it does. */
  public final List<Part> parents = new ArrayList<>();

  Fraction impact = Fraction.ZERO;
  boolean inSystem;

  /**
   * A part in a block.
   *
   * @param part the part
   * @param weight its weight in the block's vote
   * @param factor what the block loses for each 1 that the part loses
   */
  public record Branch(Part part, BigInteger weight, BigInteger factor) {}

  Part(DiagramDeclaration.Unit unit) {
    name = unit.name();
    kind = Kind.UNIT;
    branches = List.of();
    needed = BigInteger.ZERO;
    threshold = Formula.of(0);
    timings = unit.timings();
    whole = BigInteger.ONE;
  }

  Part(
      Formula.Name name,
      Kind kind,
      List<Part> parts,
      List<BigInteger> weights,
      BigInteger needed,
      Formula threshold) {
    this.name = name;
    this.kind = kind;
    this.needed = needed;
    this.threshold = threshold;
    timings = Map.of();
    BigInteger total =
        kind == Kind.SERIES
            ? BigInteger.ONE
            : weights.stream().reduce(BigInteger.ZERO, BigInteger::add);
    List<Fraction> steps =
        IntStream.range(0, parts.size())
            .mapToObj(i -> new Fraction(weights.get(i), total.multiply(parts.get(i).whole)))
            .toList();
    whole = commonDenominator(steps);
    branches =
        IntStream.range(0, parts.size())
            .mapToObj(
                i ->
                    new Branch(
                        parts.get(i),
                        weights.get(i),
                        steps.get(i).times(new Fraction(whole, BigInteger.ONE)).numerator()))
            .toList();
  }

  static BigInteger commonDenominator(List<Fraction> fractions) {
    return fractions.stream()
        .map(Fraction::denominator)
        .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
  }

  /** The largest share of the system that it stands for in any branch. */
  public Fraction impact() {
    return impact;
  }

  /** The blocks of the system that hold it, each once. It runs while any of them does. */
  public List<Part> parentsInSystem() {
    return parents.stream().filter(holder -> holder.inSystem).distinct().toList();
  }

  /** Whether it is the system, or within it. */
  public boolean isInSystem() {
    return inSystem;
  }

  /**
   * What a block has lost, from what its branches have. A part is stopped just when it has lost
   * all.
   */
  public BigInteger lost(Function<Part, BigInteger> ofBranch) {
    BigInteger running = BigInteger.ZERO;
    BigInteger lost = BigInteger.ZERO;
    for (Branch branch : branches) {
      BigInteger own = ofBranch.apply(branch.part);
      running = own.equals(branch.part.whole) ? running : running.add(branch.weight);
      lost =
          kind == Kind.SERIES
              ? lost.max(own.multiply(branch.factor))
              : lost.add(own.multiply(branch.factor));
    }
    return running.compareTo(needed) >= 0 ? lost : whole;
  }
}
