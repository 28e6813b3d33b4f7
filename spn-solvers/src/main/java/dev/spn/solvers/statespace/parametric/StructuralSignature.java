package dev.spn.solvers.statespace.parametric;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A text that holds everything about a net that decides its reachable markings, apart from whether
 * a rate or a weight is 0. Parameters are replaced by their values. Nets with equal signatures
 * differ only in their rates and weights.
 */
public final class StructuralSignature {
  private final StringBuilder text = new StringBuilder();
  private final IdentityHashMap<Let, Integer> lets = new IdentityHashMap<>();

  private final List<Expression> constants = new ArrayList<>();

  private StructuralSignature() {}

  /** The signature of a net. */
  public static String of(Net net) {
    return describe(net).text.toString();
  }

  /**
   * The constant formulas whose values the signature holds, such as initial tokens and arc weights.
   */
  public static List<Expression> constants(Net net) {
    return describe(net).constants;
  }

  private static StructuralSignature describe(Net net) {
    StructuralSignature signature = new StructuralSignature();
    for (Place place : net.places()) {
      signature.text.append(place).append(place.initialTokens()).append(place.capacityTokens());
      signature.constants.add(place.initial());
      place.capacity().ifPresent(signature.constants::add);
    }
    net.transitions().forEach(signature::add);
    return signature;
  }

  /** A like signature of the weights of the net's immediate transitions. */
  static String ofWeights(Net net) {
    StructuralSignature signature = new StructuralSignature();
    for (Transition transition : net.transitions()) {
      if (transition.isImmediate()) {
        signature.add(transition.weight());
      }
    }
    return signature.text.toString();
  }

  private void add(Transition transition) {
    text.append('\n').append(transition).append(transition.isImmediate());
    for (List<Arc> arcs :
        List.of(transition.inputs(), transition.outputs(), transition.inhibitors())) {
      text.append('|');
      for (Arc arc : arcs) {
        text.append(arc.place().index()).append('*');
        add(arc.weight());
      }
    }
    text.append('|');
    add(transition.priority());
    transition.guard().ifPresent(this::add);
  }

  private void add(Expression expression) {
    OptionalDouble constant = expression.constantValue();
    if (constant.isPresent()) {
      text.append(constant.getAsDouble());
      constants.add(expression);
    } else if (expression instanceof Let let) {
      boolean isNew = lets.putIfAbsent(let, lets.size()) == null;
      text.append('$').append(lets.get(let)).append(' ');
      if (isNew) {
        add(let.definition());
      }
    } else if (expression instanceof Expression.Operation operation) {
      text.append(operation.operator()).append('(');
      operation.operands().forEach(this::add);
      text.append(')');
    } else {
      text.append(expression);
    }
    text.append(' ');
  }
}
