package dev.spn.tools.greatspn;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.util.List;
import java.util.stream.Collectors;

/**
 * GreatSPN's expressions. Its constants are plain numbers, so other definitions are written out.
 */
final class ProjectLanguage extends TypedLanguage {
  static final String RESERVED =
      "True False Infinite clock Act PROB_TA in is CN Card Subclass Min Max Mod Pow Fract Factorial"
          + " Abs Sin Cos Tan Asin Acos Atan Exp Log Sqrt Ceil Floor Round Binomial If when ever"
          + " All ordered unordered circular enum agent Call FBA FromList FromTable FromTimeTable"
          + " and or not AND OR NOT x I R Uniform Triangular Erlang TruncatedExp Pareto";

  ProjectLanguage(Net net, Identifiers names) {
    super("GreatSPN", net, names);
  }

  static boolean isConstant(Parameter parameter) {
    return !namesOthers(parameter.definition());
  }

  private static boolean namesOthers(Expression expression) {
    return expression instanceof Expression.Operation operation
        ? operation.operands().stream().anyMatch(ProjectLanguage::namesOthers)
        : !(expression instanceof Expression.Constant);
  }

  @Override
  protected String tokens(String place) {
    return "#" + place;
  }

  @Override
  protected Text reference(Expression definition) {
    if (definition instanceof Parameter parameter) {
      return isConstant(parameter)
          ? new Text(names.value(parameter.name()), typeOf(parameter))
          : of(parameter.definition());
    }
    return of(((Let) definition).definition());
  }

  @Override
  protected Text function(Operator operator, List<Text> arguments) {
    return switch (operator) {
      case CHOOSE -> call("If", widest(arguments), arguments);
      case MIN -> call("Min", widest(arguments), arguments);
      case MAX -> call("Max", widest(arguments), arguments);
      case REMAINDER -> call("Mod", widest(arguments), arguments);
      case ABS -> call("Abs", widest(arguments), arguments);
      case FLOOR -> call("Floor", Type.INTEGER, arguments);
      case CEIL -> call("Ceil", Type.INTEGER, arguments);
      case POWER -> call("Pow", Type.REAL, List.of(real(arguments.get(0)), arguments.get(1)));
      case EXP -> call("Exp", Type.REAL, arguments);
      case SQRT -> call("Sqrt", Type.REAL, arguments);
      default -> throw refusal("the function " + operator.symbol());
    };
  }

  static Text call(String function, Type type, List<Text> arguments) {
    return new Text(
        arguments.stream()
            .map(TypedLanguage::bare)
            .collect(Collectors.joining(", ", function + "[", "]")),
        type);
  }
}
