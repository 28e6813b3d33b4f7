package dev.spn.cpn.diagram;

import dev.spn.api.diagram.Fraction;
import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.Definition;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a diagram's declarations into {@link Part}s: it resolves the names in each block, and
 * evaluates and checks its threshold and weights.
 */
final class BlockResolver {
  private static final int MAX_DEPTH = 60;
  private static final List<String> KINDS =
      List.of("series", "parallel", "atleast", "failsat", "weighted");

  /** The parts by name, each after those inside it. */
  final Map<String, Part> parts = new LinkedHashMap<>();

  private final Map<String, Definition> blocks = new HashMap<>();
  private final Set<String> open = new LinkedHashSet<>();
  private final Set<String> broken = new HashSet<>();
  private final List<Problem> problems = new ArrayList<>();
  private final @Nullable Function<Formula, OptionalDouble> numbers;

  /**
   * If {@code numbers} is null, the parameters are not known yet, and only literal numbers are
   * checked.
   */
  BlockResolver(
      DiagramDeclaration declaration, @Nullable Function<Formula, OptionalDouble> numbers) {
    this.numbers = numbers;
    for (DiagramDeclaration.Unit unit : declaration.units()) {
      requireNew(unit.name());
      parts.put(unit.name().text(), new Part(unit));
    }
    for (Definition block : declaration.blocks()) {
      requireNew(block.name());
      blocks.put(block.name().text(), block);
    }
    declaration.blocks().forEach(block -> named(block.name()));
    if (!problems.isEmpty()) {
      throw new ModelException(problems);
    }
  }

  private void requireNew(Formula.Name name) {
    if (parts.containsKey(name.text()) || blocks.containsKey(name.text())) {
      report(
          name,
          "there is a unit or a block named " + Names.quote(name.text()) + " already",
          "rename one");
    } else if (Set.of("all", "Unit", "Block").contains(name.text())) {
      report(name, name + " stands for every unit or block, and cannot be one", "rename it");
    }
  }

  private @Nullable Part named(Formula.Name name) {
    String text = name.text();
    Definition block = blocks.get(text);
    if (parts.containsKey(text) || broken.contains(text)) {
      return parts.get(text);
    }
    if (block == null) {
      Set<String> known = new TreeSet<>(parts.keySet());
      known.addAll(blocks.keySet());
      return report(
          name, "no unit or block is named " + Names.quote(text), Names.suggest(text, known));
    }
    if (open.contains(text)) {
      String loop =
          open.stream()
              .dropWhile(other -> !other.equals(text))
              .filter(blocks::containsKey)
              .map(Names::spell)
              .collect(Collectors.joining(" -> "));
      return report(
          name, "the block " + name + " holds itself", "break the circle " + loop + " -> " + name);
    }
    return block(block.name(), Objects.requireNonNull(block.formula()));
  }

  private @Nullable Part block(Formula.Name name, Formula definition) {
    if (open.size() == MAX_DEPTH) {
      return report(definition, "blocks are nested more than " + MAX_DEPTH + " deep", "");
    }
    open.add(name.text());
    Part part =
        build(
            name,
            definition instanceof Formula.Name
                ? new Formula.Call(
                    Formula.name("series"), List.of(definition), definition.location())
                : definition);
    open.remove(name.text());
    if (part == null) {
      broken.add(name.text());
    } else {
      parts.put(name.text(), part);
    }
    return part;
  }

  private @Nullable Part build(Formula.Name name, Formula definition) {
    if (!(definition instanceof Formula.Call call) || !KINDS.contains(call.function().text())) {
      String written = definition instanceof Formula.Call other ? other.function().text() : "";
      return report(definition, "this is no kind of block", Names.suggest(written, KINDS));
    }
    Part.Kind kind = Part.Kind.valueOf(call.function().text().toUpperCase(Locale.ROOT));
    int first = kind == Part.Kind.SERIES || kind == Part.Kind.PARALLEL ? 0 : 1;
    if (call.arguments().size() <= first) {
      return report(
          call,
          "this block has no branches",
          "write it like series(A, B), atleast(2, A, B, C) or weighted(5, 3*A, 2*B, C)");
    }
    List<Part> branches = new ArrayList<>();
    List<Fraction> weights = new ArrayList<>();
    for (Formula item : call.arguments().subList(first, call.arguments().size())) {
      boolean weighs =
          item instanceof Formula.Operation product && product.operator() == Operator.MULTIPLY;
      if (weighs && kind != Part.Kind.WEIGHTED) {
        return report(item, "only the branches of a weighted block have weights", "");
      }
      List<Formula> factors = weighs ? item.parts() : List.of(Formula.of(1), item);
      Formula inner = factors.get(factors.size() - 1);
      Part branch =
          inner instanceof Formula.Name other
              ? named(other)
              : block(
                  new Formula.Name(name.text() + "." + (weights.size() + 1), inner.location()),
                  inner);
      Optional.ofNullable(branch).ifPresent(branches::add);
      weights.add(
          positiveFraction(
              factors.subList(0, factors.size() - 1).stream().reduce(Formula::times).orElseThrow(),
              "a weight"));
    }
    Formula threshold =
        first == 0
            ? Formula.of(kind == Part.Kind.SERIES ? weights.size() : 1)
            : call.arguments().get(0);
    Fraction needed = needed(kind, threshold, weights);
    if (branches.size() < weights.size()) {
      return null;
    }
    Fraction scale =
        new Fraction(
            Part.commonDenominator(Stream.concat(weights.stream(), Stream.of(needed)).toList()),
            BigInteger.ONE);
    return new Part(
        name,
        kind,
        branches,
        weights.stream().map(weight -> weight.times(scale).numerator()).toList(),
        needed.times(scale).numerator(),
        threshold);
  }

  private Fraction needed(Part.Kind kind, Formula threshold, List<Fraction> weights) {
    Fraction total = weights.stream().reduce(Fraction.ZERO, Fraction::plus);
    if (kind == Part.Kind.WEIGHTED) {
      Fraction needed = positiveFraction(threshold, "the weight that must run");
      if (numbers != null && needed.compareTo(total) > 0) {
        report(
            threshold,
            "the branches weigh "
                + Names.number(total.doubleValue())
                + " in all, less than the "
                + Names.number(needed.doubleValue())
                + " that must run",
            "");
      }
      return needed;
    }
    double k = number(threshold, "k");
    if (!(k >= 1 && k <= weights.size() && k == Math.rint(k))) {
      report(
          threshold,
          "k must be a whole number from 1 to "
              + weights.size()
              + ", the number of branches, but is "
              + Names.number(k),
          "");
      return Fraction.ONE;
    }
    return Fraction.of(kind == Part.Kind.FAILSAT ? weights.size() - (long) k + 1 : (long) k, 1);
  }

  /**
   * Evaluates a positive number as the simplest fraction that rounds to it, by its continued
   * fraction. So a weight of 1/3 is exact.
   */
  private Fraction positiveFraction(Formula formula, String subject) {
    double value = number(formula, subject);
    if (!(value >= 1e-9 && value <= 1e9)) {
      report(formula, subject + " must be from 1e-9 to 1e9, but is " + Names.number(value), "");
      return Fraction.ONE;
    }
    long[] top = {1, (long) value};
    long[] bottom = {0, 1};
    for (double rest = value % 1;
        Math.abs((double) top[1] / (double) bottom[1] - value) > 1e-14 * value;
        rest = 1 / rest % 1) {
      long term = (long) (1 / rest);
      top = new long[] {top[1], term * top[1] + top[0]};
      bottom = new long[] {bottom[1], term * bottom[1] + bottom[0]};
    }
    return Fraction.of(top[1], bottom[1]);
  }

  private double number(Formula formula, String subject) {
    OptionalDouble value =
        formula instanceof Formula.Literal literal
            ? OptionalDouble.of(literal.value())
            : numbers == null ? OptionalDouble.of(1) : numbers.apply(formula);
    if (value.isEmpty()) {
      report(
          formula,
          subject + " must be a number or follow from the parameters, and " + formula + " does not",
          "");
    }
    return value.orElse(1);
  }

  private @Nullable Part report(Formula formula, String message, String hint) {
    problems.add(new Problem(formula.location(), message, hint));
    return null;
  }
}
