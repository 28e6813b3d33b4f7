package dev.spn.tools.greatspn;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Net;
import dev.spn.tools.writing.Identifiers;
import java.util.List;

/**
 * The expressions of guards, arcs and general delays. In the first two, GreatSPN's editor respells
 * {@code &&}, {@code ||}, {@code !} and {@code !=} in words that DSPN-Tool does not know, so logic
 * is written as arithmetic on 0 and 1.
 */
final class GuardLanguage extends ProjectLanguage {
  GuardLanguage(Net net, Identifiers names, ProjectConstants constants) {
    super(net, names, constants);
  }

  @Override
  public Text operation(Operator operator, List<Text> operands) {
    return switch (operator) {
      case AND -> isPositive(Operator.MULTIPLY, operands);
      case OR -> isPositive(Operator.ADD, operands);
      case NOT -> operation(Operator.EQUAL, List.of(operands.get(0), constant(0)));
      case NOT_EQUAL -> operation(Operator.NOT, List.of(operation(Operator.EQUAL, operands)));
      default -> super.operation(operator, operands);
    };
  }

  private Text isPositive(Operator combination, List<Text> operands) {
    List<Text> conditions = operands.stream().map(this::condition).toList();
    return conditions.size() == 1
        ? conditions.get(0)
        : operation(Operator.GREATER, List.of(operation(combination, conditions), constant(0)));
  }
}
