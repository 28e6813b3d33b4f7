package dev.spn.api.net;

import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;

/**
 * A flat net with values for its parameters, and the measures that are wanted of it. It is
 * immutable, and every name in it is resolved. A marking is an {@code int[]} in the order of {@link
 * #places()}.
 */
public final class Net {
  private final String name;
  private final List<Parameter> parameters;
  private final List<Let> lets;
  private final List<Variable> variables;
  private final List<Place> places;
  private final List<Transition> transitions;
  private final List<Measure> measures;

  Net(
      String name,
      List<Parameter> parameters,
      List<Let> lets,
      List<Variable> variables,
      List<Place> places,
      List<Transition> transitions,
      List<Measure> measures) {
    this.name = name;
    this.parameters = List.copyOf(parameters);
    this.lets = List.copyOf(lets);
    this.variables = List.copyOf(variables);
    this.places = List.copyOf(places);
    this.transitions = List.copyOf(transitions);
    this.measures = List.copyOf(measures);
  }

  /** Its name. */
  public String name() {
    return name;
  }

  /** Its parameters, as declared. */
  public List<Parameter> parameters() {
    return parameters;
  }

  /** Its named expressions, as declared. */
  public List<Let> lets() {
    return lets;
  }

  /** Its continuous variables, as declared. A net that has any is <em>hybrid</em>. */
  public List<Variable> variables() {
    return variables;
  }

  /** Its places, as declared. */
  public List<Place> places() {
    return places;
  }

  /** Its transitions, as declared. */
  public List<Transition> transitions() {
    return transitions;
  }

  /** The measures that are wanted. */
  public List<Measure> measures() {
    return measures;
  }

  /** A new array that holds the initial marking. */
  public int[] initialMarking() {
    int[] marking = new int[places.size()];
    for (Place place : places) {
      marking[place.index()] = place.initialTokens();
    }
    return marking;
  }

  /**
   * The measures for a model that declares none: {@code steady(#P)} for each place and {@code
   * throughput(T)} for each transition, each named by that text.
   */
  public List<Measure> defaultMeasures() {
    List<Measure> all = new ArrayList<>();
    for (Place place : places) {
      Expression tokens = new Expression.Tokens(place.index(), place.name());
      Query query = new Query(Query.Kind.STEADY, tokens, List.of(), PointList.NONE);
      all.add(new Measure("steady(#" + Names.show(place.name()) + ")", query, place.location()));
    }
    for (Transition transition : transitions) {
      Query query = new Query(Query.Kind.THROUGHPUT, null, List.of(transition), PointList.NONE);
      all.add(
          new Measure(
              "throughput(" + Names.show(transition.name()) + ")", query, transition.location()));
    }
    return all;
  }

  /** A marking in words, for messages: {@code {Idle=1, Queue=3}}. Empty places are left out. */
  public String describe(int[] marking) {
    int mostShown = 20;
    List<String> marked =
        places.stream()
            .filter(place -> marking[place.index()] != 0)
            .map(place -> Names.show(place.name()) + "=" + marking[place.index()])
            .toList();
    String shown = String.join(", ", marked.subList(0, Math.min(mostShown, marked.size())));
    return "{" + shown + (marked.size() > mostShown ? ", ...}" : "}");
  }
}
