package dev.spn.cpn.rbd;

import static dev.spn.cpn.rbd.FormulaFactory.choice;
import static dev.spn.cpn.rbd.FormulaFactory.fold;
import static dev.spn.cpn.rbd.FormulaFactory.number;
import static dev.spn.cpn.rbd.FormulaFactory.scaled;

import dev.spn.api.diagram.Fraction;
import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.NetBuilder;
import dev.spn.cpn.diagram.Part;
import dev.spn.cpn.diagram.UnitTransition;
import dev.spn.cpn.lumping.Lump;
import dev.spn.cpn.lumping.SymmetryLumping;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Declares the functions that a block diagram's measures and guards may call on a unit or a block:
 * {@code up}, {@code lost}, {@code stop} and {@code runs}. Each is a let with one case for each
 * part.
 */
final class StopFunctions {
  static final Set<String> NAMES = Set.of("up", "lost", "stop", "runs");

  private final NetBuilder net;
  private final Formula.Name variable;
  private final List<Part> parts;
  private final SymmetryLumping lumping;
  private final Map<Part, List<Lump>> lumpsOf;

  /**
   * One branch, or a lump of like ones.
   *
   * @param up how many of them are up
   * @param losses what they have lost, as the terms of a sum, and as the terms of a maximum
   */
  private record Group(
      Part.Branch branch, int size, Formula up, List<Formula> losses, List<Formula> worst) {}

  StopFunctions(NetBuilder net, Formula.Name variable, List<Part> parts, SymmetryLumping lumping) {
    this.net = net;
    this.variable = variable;
    this.parts = parts;
    this.lumping = lumping;
    lumpsOf = lumping.lumps.stream().collect(Collectors.groupingBy(Lump::block));
  }

  static Formula call(String function, Part part) {
    return Formula.call(function, part.name);
  }

  void declare() {
    List<Part> blocks = parts.stream().filter(part -> part.kind != Part.Kind.UNIT).toList();
    List<ColouredNet.Variable> anyUnit =
        List.of(new ColouredNet.Variable(variable, Formula.name("Unit")));
    Formula failed = FormulaFactory.tokens(UnitTransition.Condition.FAILED.place(), variable);
    net.let(Formula.name("up"), anyUnit, failed.combine(Operator.EQUAL, Formula.of(0)));
    blocks.forEach(block -> define("up", block, up(block, groups(block))));
    net.let(Formula.name("lost"), anyUnit, failed);
    blocks.forEach(block -> define("lost", block, lost(block, groups(block))));
    for (Part part : parts) {
      Fraction each = part.impact().over(new Fraction(part.whole, BigInteger.ONE));
      Formula lost = scaled(each.numerator(), call("lost", part));
      define(
          "stop",
          part,
          each.denominator().equals(BigInteger.ONE)
              ? lost
              : lost.combine(Operator.DIVIDE, number(each.denominator())));
    }
    for (Part part : parts) {
      List<Formula> parentsInSystem =
          part.parentsInSystem().stream().map(driver -> call("runs", driver)).toList();
      define(
          "runs",
          part,
          parentsInSystem.isEmpty()
              ? call("up", part)
              : call("up", part).combine(Operator.AND, fold(Operator.OR, parentsInSystem)));
    }
  }

  private void define(String function, Part part, Formula formula) {
    net.let(Formula.name(function), List.of(new ColouredNet.Variable(part.name, null)), formula);
  }

  private List<Group> groups(Part block) {
    List<Group> groups = new ArrayList<>();
    for (Part.Branch branch : block.branches) {
      if (!lumping.hides(branch.part())) {
        List<Formula> lost = List.of(scaled(branch.factor(), call("lost", branch.part())));
        groups.add(new Group(branch, 1, call("up", branch.part()), lost, lost));
      }
    }
    lumpsOf.getOrDefault(block, List.of()).forEach(lump -> groups.add(group(lump)));
    return groups;
  }

  private static Group group(Lump lump) {
    Part.Branch branch = lump.members().get(0);
    List<Formula> up = new ArrayList<>();
    List<Formula> losses = new ArrayList<>();
    List<Formula> worst = new ArrayList<>();
    for (int state = 0; state < lump.chain().states.size(); state++) {
      BigInteger lost = lump.chain().states.get(state).lost();
      Formula count = LumpSubnet.count(lump, state);
      if (!lost.equals(branch.part().whole)) {
        up.add(count);
      }
      if (lost.signum() > 0) {
        losses.add(scaled(lost.multiply(branch.factor()), count));
        worst.add(
            scaled(lost.multiply(branch.factor()), count.combine(Operator.GREATER, Formula.of(0))));
      }
    }
    return new Group(branch, lump.members().size(), fold(Operator.ADD, up), losses, worst);
  }

  private static Formula up(Part block, List<Group> groups) {
    Function<Function<Group, Formula>, List<Formula>> each =
        term -> groups.stream().map(term).toList();
    Formula running =
        fold(Operator.ADD, each.apply(group -> scaled(group.branch.weight(), group.up)));
    return switch (block.kind) {
      case SERIES ->
          fold(
              Operator.AND,
              each.apply(
                  group ->
                      group.size == 1
                          ? group.up
                          : group.up.combine(Operator.EQUAL, Formula.of(group.size))));
      case PARALLEL ->
          fold(
              Operator.OR,
              each.apply(
                  group ->
                      group.size == 1
                          ? group.up
                          : group.up.combine(Operator.GREATER, Formula.of(0))));
      case ATLEAST -> running.combine(Operator.AT_LEAST, block.threshold);
      case FAILSAT ->
          running.combine(
              Operator.GREATER,
              Formula.of(block.branches.size()).combine(Operator.SUBTRACT, block.threshold));
      case WEIGHTED, UNIT -> running.combine(Operator.AT_LEAST, number(block.needed));
    };
  }

  private static Formula lost(Part block, List<Group> groups) {
    if (block.kind == Part.Kind.SERIES) {
      return fold(Operator.MAX, groups.stream().flatMap(group -> group.worst.stream()).toList());
    }
    Formula sum =
        fold(Operator.ADD, groups.stream().flatMap(group -> group.losses.stream()).toList());
    return block.kind == Part.Kind.PARALLEL
        ? sum
        : choice(call("up", block), sum, number(block.whole));
  }
}
