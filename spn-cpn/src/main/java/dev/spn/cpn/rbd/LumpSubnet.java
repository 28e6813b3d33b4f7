package dev.spn.cpn.rbd;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Location;
import dev.spn.cpn.diagram.Part;
import dev.spn.cpn.diagram.UnitTransition;
import dev.spn.cpn.lumping.BranchChain;
import dev.spn.cpn.lumping.Lump;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Declares a lump's places, one for each state of a branch, and a transition for each kind of step.
 */
final class LumpSubnet {
  private LumpSubnet() {}

  /** The number of its members in a state. */
  static Formula.Tokens count(Lump lump, int state) {
    boolean areUnits = lump.members().get(0).part().kind == Part.Kind.UNIT;
    return FormulaFactory.tokens(
        Stream.of(UnitTransition.Condition.values())
            .filter(condition -> areUnits && lump.chain().states.get(state).count(condition) > 0)
            .map(condition -> condition.place() + "(" + lump.name() + ")")
            .findFirst()
            .orElse(lump.name() + " in state " + state));
  }

  /** The number of its units in a condition, as the terms of a sum. */
  static List<Formula> count(Lump lump, UnitTransition.Condition condition) {
    List<Formula> terms = new ArrayList<>();
    for (int state = 0; state < lump.chain().states.size(); state++) {
      long units = lump.chain().states.get(state).count(condition);
      if (units > 0) {
        terms.add(FormulaFactory.scaled(BigInteger.valueOf(units), count(lump, state)));
      }
    }
    return terms;
  }

  /**
   * Declares the subnet. Each step is a binding of the unit transition that it stands for, so that
   * a total such as {@code throughput(fail)} includes it.
   */
  static void declare(
      Lump lump, NetBuilder net, Formula.Name variable, UnaryOperator<Formula> countingLumps) {
    for (int state = 0; state < lump.chain().states.size(); state++) {
      net.place(count(lump, state).place()).tokens(state == 0 ? lump.members().size() : 0);
    }
    int number = 0;
    for (Map.Entry<BranchChain.Step, Integer> entry : lump.chain().steps.entrySet()) {
      BranchChain.Step step = entry.getKey();
      Formula.Call delay = Objects.requireNonNull(step.timing().delay());
      List<Formula> rate =
          delay.arguments().stream()
              .map(
                  each ->
                      FormulaFactory.scaled(
                          BigInteger.valueOf(entry.getValue()), countingLumps.apply(each)))
              .toList();
      TransitionBuilder transition = net.transition(step.unitTransition().toString());
      transition.variable(
          variable,
          new Formula.Sequence(
              List.of(Formula.name(lump.name() + " step " + ++number)), Location.NONE));
      transition
          .from(count(lump, step.from()))
          .to(count(lump, step.to()))
          .delay(new Formula.Call(delay.function(), rate, delay.location()))
          .infiniteServers();
      if (step.unitTransition().needsRunning()) {
        transition.when(StopFunctions.call("runs", lump.block()));
      }
    }
  }
}
