package dev.spn.tools.writing;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Transition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What expressions are made of, through the definitions of their lets and parameters. */
public final class Dependencies {
  private Dependencies() {}

  /** The expressions of a net that count tokens: markings, capacities and the weights of arcs. */
  public static Stream<Expression> tokenCounts(Net net) {
    return Stream.concat(
        net.places().stream()
            .flatMap(place -> Stream.concat(Stream.of(place.initial()), place.capacity().stream())),
        net.transitions().stream().flatMap(Dependencies::arcs).map(Arc::weight));
  }

  private static Stream<Arc> arcs(Transition transition) {
    return Stream.of(transition.inputs(), transition.outputs(), transition.inhibitors())
        .flatMap(List::stream);
  }

  /** These expressions and all their parts, each once. */
  public static Stream<Expression> parts(Stream<Expression> expressions) {
    Set<Expression> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Expression> found = new ArrayList<>(expressions.filter(seen::add).toList());
    for (int next = 0; next < found.size(); next++) {
      operands(found.get(next)).stream().filter(seen::add).forEach(found::add);
    }
    return found.stream();
  }

  private static List<Expression> operands(Expression expression) {
    if (expression instanceof Parameter parameter) {
      return List.of(parameter.definition());
    }
    if (expression instanceof Let let) {
      return List.of(let.definition());
    }
    return expression instanceof Expression.Operation operation ? operation.operands() : List.of();
  }

  /** The parameters that these expressions depend on. */
  public static Set<Parameter> parameters(Stream<Expression> expressions) {
    return parts(expressions)
        .filter(Parameter.class::isInstance)
        .map(Parameter.class::cast)
        .collect(Collectors.toSet());
  }

  /** Whether a parameter is defined by numbers alone. */
  public static boolean isIndependent(Parameter parameter) {
    return parameters(Stream.of(parameter.definition())).isEmpty();
  }
}
