package dev.spn.tools.prism;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Place;
import dev.spn.tools.writing.Dependencies;
import dev.spn.tools.writing.Identifiers;
import dev.spn.tools.writing.TypedLanguage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes expressions in PRISM's language. */
final class PrismLanguage extends TypedLanguage {
  static final String RESERVED =
      "A bool C clock const csg ctmc double dtmc E endinit endinvariant endmodule endobservables"
          + " endplayer endrewards endsystem F false filter formula func G global I init int"
          + " invariant label max mdp min module nondeterministic observable observables of P"
          + " player Pmax Pmin pomdp popta prob probabilistic pta R rate rewards Rmax Rmin S smg"
          + " stochastic system true U W X ceil floor round pow mod log array maxmax maxmin minmax"
          + " minmin Pmaxmax Pmaxmin Pminmax Pminmin Rmaxmax Rmaxmin Rminmax Rminmin";

  private final Map<Let, Type> formulaTypes = new HashMap<>();

  /** The tokens of the places that firings have changed, in terms of the marking before them. */
  private Map<Place, Text> changed = Map.of();

  PrismLanguage(Net net, Identifiers names) {
    super("PRISM", net, names);
  }

  @Override
  protected String tokens(String place) {
    return changed.entrySet().stream()
        .filter(each -> names.place(each.getKey().name()).equals(place))
        .findFirst()
        .map(each -> each.getValue().text())
        .orElse(place);
  }

  /** Writes something about the marking in which these places have these tokens. */
  <T> T after(Map<Place, Text> tokens, Supplier<T> writing) {
    Map<Place, Text> before = changed;
    changed = tokens;
    try {
      return writing.get();
    } finally {
      changed = before;
    }
  }

  @Override
  protected Text reference(Expression definition) {
    if (definition instanceof Parameter parameter) {
      return new Text(names.value(parameter.name()), typeOf(parameter));
    }
    Let let = (Let) definition;
    if (changed.keySet().stream().anyMatch(place -> let.places().get(place.index()))) {
      return of(let.definition());
    }
    Type type = formulaTypes.get(let);
    if (type == null) {
      type = of(let.definition()).type();
      formulaTypes.put(let, type);
    }
    return new Text(names.value(let.name()), type);
  }

  @Override
  protected String sign(Operator operator) {
    return switch (operator) {
      case AND -> "&";
      case OR -> "|";
      case EQUAL -> "=";
      default -> operator.symbol();
    };
  }

  @Override
  protected Text function(Operator operator, List<Text> arguments) {
    Text first = arguments.get(0);
    Text last = arguments.get(arguments.size() - 1);
    return switch (operator) {
      case CHOOSE ->
          new Text(
              "(" + first.text() + " ? " + arguments.get(1).text() + " : " + last.text() + ")",
              widest(arguments));
      case MIN, MAX -> call(operator.symbol(), widest(arguments), first, last);
      case FLOOR, CEIL -> call(operator.symbol(), Type.INTEGER, first);
      case ABS -> call("max", first.type(), first, operation(Operator.NEGATE, arguments));
      case POWER -> call("pow", Type.REAL, real(first), last);
      case SQRT -> call("pow", Type.REAL, first, constant(0.5));
      case EXP -> call("pow", Type.REAL, constant(Math.E), first);
      case LOG -> call("log", Type.REAL, first, constant(Math.E));
      default -> remainder(first, last);
    };
  }

  /** PRISM's {@code mod} is never negative and takes only integers. */
  private Text remainder(Text dividend, Text divisor) {
    Text quotient = operation(Operator.DIVIDE, List.of(dividend, divisor));
    Text negative = operation(Operator.LESS, List.of(quotient, constant(0)));
    Text whole =
        function(
            Operator.CHOOSE,
            List.of(
                negative,
                call("ceil", Type.INTEGER, quotient),
                call("floor", Type.INTEGER, quotient)));
    return operation(
        Operator.SUBTRACT,
        List.of(dividend, operation(Operator.MULTIPLY, List.of(divisor, whole))));
  }

  private static Text call(String function, Type type, Text... arguments) {
    return new Text(
        Stream.of(arguments)
            .map(TypedLanguage::withoutParentheses)
            .collect(Collectors.joining(", ", function + "(", ")")),
        type);
  }

  /** The condition that an expression is finite, if some valuation may make it otherwise. */
  Optional<Text> isFinite(Expression expression) {
    if (Dependencies.parts(Stream.of(expression)).noneMatch(PrismLanguage::mayBeInfinite)) {
      return Optional.empty();
    }
    Text size = operation(Operator.ABS, List.of(of(expression)));
    return Optional.of(operation(Operator.AT_MOST, List.of(size, constant(1e308))));
  }

  private static boolean mayBeInfinite(Expression part) {
    return part instanceof Expression.Operation operation
        && switch (operation.operator()) {
          case DIVIDE ->
              operation.operands().stream().skip(1).anyMatch(by -> by.constantValue().isEmpty());
          case POWER, EXP, LOG -> operation.constantValue().isEmpty();
          default -> false;
        };
  }
}
