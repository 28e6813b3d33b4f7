package dev.spn.cpn.diagram;

import dev.spn.api.diagram.BlockDiagram;
import dev.spn.api.diagram.Fraction;
import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Model;
import dev.spn.api.source.Names;
import dev.spn.cpn.colour.Binding;
import dev.spn.cpn.colour.StaticEvaluator;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A block diagram with its names resolved and its impact factors computed, for one choice of
 * parameters.
 */
public final class ResolvedDiagram implements BlockDiagram {
  public final DiagramDeclaration declaration;
  public final Part root;

  private final Map<String, Part> byName;

  private ResolvedDiagram(
      DiagramDeclaration declaration, @Nullable Function<Formula, OptionalDouble> numbers) {
    this.declaration = declaration;
    byName = new BlockResolver(declaration, numbers).parts;
    root = part(declaration.system().text());
    List<Part> parts = parts();
    parts.forEach(block -> block.branches.forEach(branch -> branch.part().parents.add(block)));
    root.inSystem = true;
    root.impact = Fraction.ONE;
    for (int i = parts.size() - 1; i >= 0; i--) {
      passImpactOn(parts.get(i));
    }
  }

  /** The diagram for a model's parameters. */
  public static ResolvedDiagram of(DiagramDeclaration declaration, Model model) {
    List<ColouredNet.LetDeclaration> plain =
        declaration.lets().stream().filter(let -> let.arguments().isEmpty()).toList();
    StaticEvaluator evaluator =
        new StaticEvaluator(
            new ColouredNet(
                "", List.of(), List.of(), plain, List.of(), List.of(), List.of(), List.of(),
                List.of()),
            model);
    return new ResolvedDiagram(declaration, formula -> evaluator.value(formula, Binding.NONE));
  }

  /**
   * Checks a diagram for the faults that no choice of parameters could mend, and returns its parts.
   */
  public static List<Part> check(DiagramDeclaration declaration) {
    return new ResolvedDiagram(declaration, null).parts();
  }

  private static void passImpactOn(Part block) {
    for (Part.Branch branch : block.inSystem ? block.branches : List.<Part.Branch>of()) {
      Part part = branch.part();
      Fraction impact =
          block.impact.times(new Fraction(branch.factor().multiply(part.whole), block.whole));
      part.inSystem = true;
      part.impact = impact.compareTo(part.impact) > 0 ? impact : part.impact;
    }
  }

  /** The units, and then each block after those in it. */
  public List<Part> parts() {
    return List.copyOf(byName.values());
  }

  @Override
  public String system() {
    return root.name.text();
  }

  @Override
  public List<String> units() {
    return names(byName.values().stream().filter(part -> part.kind == Part.Kind.UNIT));
  }

  @Override
  public List<String> blocks() {
    return names(byName.values().stream().filter(part -> part.kind != Part.Kind.UNIT));
  }

  @Override
  public List<String> branches(String part) {
    return names(part(part).branches.stream().map(Part.Branch::part));
  }

  @Override
  public List<BigInteger> weights(String part) {
    return part(part).branches.stream().map(Part.Branch::weight).toList();
  }

  @Override
  public BigInteger needed(String part) {
    return part(part).needed;
  }

  @Override
  public Fraction impact(String part) {
    return part(part).impact;
  }

  @Override
  public Fraction stop(String name, Set<String> failed) {
    Part part = part(name);
    return part.impact.times(new Fraction(losses(failed).apply(part), part.whole));
  }

  @Override
  public boolean isUp(String name, Set<String> failed) {
    return !losses(failed).apply(part(name)).equals(part(name).whole);
  }

  @Override
  public boolean runs(String name, Set<String> failed) {
    Function<Part, BigInteger> lost = losses(failed);
    Set<Part> running = new HashSet<>();
    List<Part> parts = parts();
    for (int i = parts.size() - 1; i >= 0; i--) {
      Part part = parts.get(i);
      if (!lost.apply(part).equals(part.whole)
          && (part.parentsInSystem().isEmpty()
              || part.parentsInSystem().stream().anyMatch(running::contains))) {
        running.add(part);
      }
    }
    return running.contains(part(name));
  }

  private Function<Part, BigInteger> losses(Set<String> failed) {
    for (String name : failed) {
      if (part(name).kind != Part.Kind.UNIT) {
        throw new IllegalArgumentException(Names.quote(name) + " is a block, and only units fail");
      }
    }
    Map<Part, BigInteger> lost = new HashMap<>();
    Function<Part, BigInteger> known = part -> Objects.requireNonNull(lost.get(part));
    for (Part part : byName.values()) {
      lost.put(
          part,
          part.kind != Part.Kind.UNIT
              ? part.lost(known)
              : failed.contains(part.name.text()) ? BigInteger.ONE : BigInteger.ZERO);
    }
    return known;
  }

  private Part part(String name) {
    Part part = byName.get(name);
    if (part == null) {
      throw new IllegalArgumentException(
          "no unit or block is named "
              + Names.quote(name)
              + "; "
              + Names.suggest(name, byName.keySet()));
    }
    return part;
  }

  private static List<String> names(Stream<Part> parts) {
    return parts.map(part -> part.name.text()).toList();
  }
}
