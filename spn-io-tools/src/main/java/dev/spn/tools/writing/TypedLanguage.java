package dev.spn.tools.writing;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes expressions in a language that tells conditions from integers and reals. */
public abstract class TypedLanguage {
  /** What an expression gives. */
  public enum Type {
    CONDITION,
    INTEGER,
    REAL
  }

  /** An expression as text that can be an operand: where it needs parentheses, it has them. */
  public record Text(String text, Type type) {}

  private static final int MAX_LENGTH = 1 << 20;

  protected final Identifiers names;

  private final String tool;
  private final Set<Parameter> counting;

  /**
   * A writer for one net's expressions.
   *
   * @param tool the tool's name, for messages
   */
  protected TypedLanguage(String tool, Net net, Identifiers names) {
    this.tool = tool;
    this.names = names;
    if (!net.variables().isEmpty()) {
      throw refusal("the continuous variable " + net.variables().get(0));
    }
    counting =
        Dependencies.parameters(
            Stream.concat(
                Dependencies.tokenCounts(net),
                net.transitions().stream().map(Transition::servers)));
  }

  /**
   * Whether a parameter is declared as an integer if its value is whole. By default those that
   * count tokens or servers are.
   */
  protected boolean wantsInteger(Parameter parameter) {
    return counting.contains(parameter);
  }

  /** The type to declare a parameter with. */
  public final Type typeOf(Parameter parameter) {
    return wantsInteger(parameter) && parameter.value() == (int) parameter.value()
        ? Type.INTEGER
        : Type.REAL;
  }

  /** A place's number of tokens. */
  protected abstract String tokens(String place);

  /** A parameter or a let. */
  protected abstract Text reference(Expression definition);

  /** A call of a function, or a choice. */
  protected abstract Text function(Operator operator, List<Text> arguments);

  /** The sign of an infix operator. */
  protected String sign(Operator operator) {
    return operator.symbol();
  }

  /** The digits of a number that is no integer. */
  protected String digits(double real) {
    return Double.toString(real);
  }

  /** The floor of a quotient of integers. */
  protected Text quotient(Text dividend, Text divisor) {
    return function(
        Operator.FLOOR, List.of(operation(Operator.DIVIDE, List.of(dividend, divisor))));
  }

  /** An expression, of whichever type it has. */
  public final Text of(Expression expression) {
    if (expression instanceof Expression.Constant constant) {
      return constant(constant.value());
    }
    if (expression instanceof Expression.Tokens tokens) {
      return new Text(tokens(names.place(tokens.name())), Type.INTEGER);
    }
    if (expression instanceof Expression.Operation operation) {
      Text text = operation(operation);
      if (text.text.length() > MAX_LENGTH) {
        throw refusal("an expression of more than a million characters");
      }
      return text;
    }
    if (expression instanceof Expression.Time) {
      throw refusal("an expression of the time");
    }
    return reference(expression);
  }

  /** A number. */
  public final Text constant(double value) {
    if (!Double.isFinite(value)) {
      throw refusal("the number " + value);
    }
    String digits = value == (int) value ? Integer.toString((int) value) : digits(value);
    return new Text(
        value < 0 ? "(" + digits + ")" : digits, value == (int) value ? Type.INTEGER : Type.REAL);
  }

  /** An operation of the net. */
  protected Text operation(Expression.Operation operation) {
    return operation(operation.operator(), operation.operands().stream().map(this::of).toList());
  }

  /** An operator on operands that are text already. */
  public Text operation(Operator operator, List<Text> operands) {
    if (operator == Operator.AND || operator == Operator.OR) {
      return infix(operator, operands.stream().map(this::condition).toList(), Type.CONDITION);
    }
    if (operator == Operator.NOT) {
      return new Text("(!" + condition(operands.get(0)).text + ")", Type.CONDITION);
    }
    if (operator == Operator.CHOOSE) {
      return function(
          operator,
          List.of(condition(operands.get(0)), number(operands.get(1)), number(operands.get(2))));
    }
    List<Text> numbers = operands.stream().map(this::number).toList();
    if (operator == Operator.ADD
        || operator == Operator.SUBTRACT
        || operator == Operator.MULTIPLY) {
      return infix(operator, numbers, widest(numbers));
    }
    if (numbers.size() > 2) {
      Text result = numbers.get(0);
      for (Text next : numbers.subList(1, numbers.size())) {
        result = operation(operator, List.of(result, next));
      }
      return result;
    }
    return switch (operator) {
      case NEGATE -> new Text("(-" + numbers.get(0).text + ")", numbers.get(0).type);
      case DIVIDE -> infix(operator, List.of(real(numbers.get(0)), numbers.get(1)), Type.REAL);
      default ->
          operator.isComparison()
              ? infix(operator, numbers, Type.CONDITION)
              : function(operator, numbers);
    };
  }

  private Text infix(Operator operator, List<Text> operands, Type type) {
    return operands.size() == 1
        ? operands.get(0)
        : new Text(
            operands.stream()
                .map(Text::text)
                .collect(Collectors.joining(" " + sign(operator) + " ", "(", ")")),
            type);
  }

  /** The type of a sum of these. */
  protected static Type widest(List<Text> numbers) {
    return numbers.stream().anyMatch(number -> number.type == Type.REAL) ? Type.REAL : Type.INTEGER;
  }

  /** As a condition, which holds for all but 0. */
  public final Text condition(Text text) {
    return text.type == Type.CONDITION
        ? text
        : operation(Operator.NOT_EQUAL, List.of(text, constant(0)));
  }

  /** As a number, where a condition is 0 or 1. */
  public final Text number(Text text) {
    return text.type == Type.CONDITION
        ? function(Operator.CHOOSE, List.of(text, constant(1), constant(0)))
        : text;
  }

  /** As a real number, so that no quotient or power of it is truncated. */
  public final Text real(Text text) {
    return text.type == Type.REAL
        ? text
        : new Text(
            text.text.matches("\\d+") ? text.text + ".0" : "(1.0 * " + text.text + ")", Type.REAL);
  }

  /** An expression whose values are whole, as an integer. */
  public Text integer(Expression expression) {
    Text number = number(of(expression));
    return number.type == Type.INTEGER
        ? number
        : function(
            Operator.FLOOR, List.of(operation(Operator.ADD, List.of(number, constant(0.5)))));
  }

  /** The tokens of a place after a transition has fired, for each place that it has an arc to. */
  public final Map<Place, Text> successor(Transition transition) {
    Map<Place, Text> after = new LinkedHashMap<>();
    for (Operator operator : List.of(Operator.SUBTRACT, Operator.ADD)) {
      for (Arc arc : operator == Operator.ADD ? transition.outputs() : transition.inputs()) {
        after.put(
            arc.place(),
            operation(
                operator,
                List.of(
                    after.getOrDefault(arc.place(), count(arc.place())), integer(arc.weight()))));
      }
    }
    return after;
  }

  /** The rate of all busy servers of a transition together. */
  public final Text totalRate(Transition transition, Expression rate) {
    double servers = transition.servers().constantValue().orElseThrow();
    List<Text> limits =
        new ArrayList<>(
            Double.isFinite(servers) ? List.of(integer(transition.servers())) : List.of());
    if (transition.servers() instanceof Expression.Constant && servers == 1) {
      return number(of(rate));
    }
    for (Arc arc : transition.inputs()) {
      int weight =
          arc.fixedWeight()
              .orElseThrow(
                  () ->
                      refusal(
                          "the servers of " + transition + ", whose arcs depend on the marking"));
      if (weight > 0) {
        boolean single = weight == 1 && arc.weight() instanceof Expression.Constant;
        limits.add(
            single ? count(arc.place()) : quotient(count(arc.place()), integer(arc.weight())));
      }
    }
    if (transition.inputs().stream().allMatch(arc -> arc.fixedWeight().orElse(0) == 0)) {
      limits.add(constant(1));
    }
    return operation(
        Operator.MULTIPLY,
        List.of(of(rate), limits.size() == 1 ? limits.get(0) : operation(Operator.MIN, limits)));
  }

  /** A place's number of tokens. */
  public final Text count(Place place) {
    return of(new Expression.Tokens(place.index(), place.name()));
  }

  /** A whole expression, which needs no parentheses around it. */
  public static String withoutParentheses(Text text) {
    return text.text.startsWith("(") ? text.text.substring(1, text.text.length() - 1) : text.text;
  }

  /** The error for something that the tool's language cannot say. */
  public final AnalysisException refusal(String what) {
    return new AnalysisException(
        AnalysisException.Reason.UNSUPPORTED,
        "a file for " + tool + " cannot hold " + what,
        "change that part of the model, or write .spn or .pnml, which hold all of it");
  }
}
