package dev.spn.tools.greatspn;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.tools.writing.Dependencies;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Which parameters become constants of a project. Where GreatSPN takes no formula, a number is
 * written. The parameters of that formula are then fixed: they are numbers everywhere, as a
 * constant that only some parts of the net follow would give wrong results once it is changed.
 */
final class ProjectConstants {
  private final List<Parameter> independent;
  private final Set<Parameter> changeable;
  private final Set<Parameter> integers;

  ProjectConstants(Net net) {
    independent = net.parameters().stream().filter(Dependencies::isIndependent).toList();
    changeable = new HashSet<>(independent);
    List<Expression> rewards =
        net.measures().stream()
            .flatMap(measure -> measure.queries().stream())
            .filter(query -> query.kind() == Query.Kind.STEADY)
            .map(Query::reward)
            .toList();
    Stream<Expression> comparisons =
        Dependencies.parts(net.transitions().stream().flatMap(each -> each.expressions().stream()))
            .filter(
                part ->
                    part instanceof Expression.Operation operation
                        && operation.operator().isComparison());
    integers = Dependencies.parameters(Stream.concat(rewards.stream(), comparisons));
  }

  boolean contains(Parameter parameter) {
    return changeable.contains(parameter);
  }

  /** Whether it stands in a comparison or a measure, where the solvers take only integers. */
  boolean shouldBeInteger(Parameter parameter) {
    return integers.contains(parameter);
  }

  /** Whether an expression depends on one of the constants. */
  boolean areReadBy(Expression expression) {
    return Dependencies.parameters(Stream.of(expression)).stream().anyMatch(this::contains);
  }

  /** Fixes the parameters of a constant expression, and gives its value. */
  double fix(Expression expression) {
    changeable.removeAll(Dependencies.parameters(Stream.of(expression)));
    return expression.constantValue().orElseThrow();
  }

  List<Parameter> fixed() {
    return independent.stream().filter(parameter -> !contains(parameter)).toList();
  }
}
