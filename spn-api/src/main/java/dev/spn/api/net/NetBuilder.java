package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a model in Java. Declarations may come in any order, and {@link #build} reports all faults
 * together.
 *
 * <pre>{@code
 * NetBuilder net = new NetBuilder("queue");
 * PlaceBuilder jobs = net.place("Jobs").capacity(net.parameter("room", 5));
 * net.transition("arrive").to(jobs).exp(1);
 * TransitionBuilder serve = net.transition("serve").from(jobs).exp(2);
 * net.measure("length", Formula.call("steady", jobs.count()));
 * net.measure("served", serve.throughput());
 * Model model = net.build();
 * }</pre>
 *
 * <p>The methods that take a {@link Formula.Name} are for readers, whose names have a location.
 */
public final class NetBuilder {
  static final int MAX_NODES = 1_000_000;

  final List<Definition> lets = new ArrayList<>();
  final List<PlaceBuilder> places = new ArrayList<>();
  final List<TransitionBuilder> transitions = new ArrayList<>();
  final List<Definition> colours = new ArrayList<>();
  final List<ColouredNet.LetDeclaration> cases = new ArrayList<>();
  final List<Definition> parameters = new ArrayList<>();
  final List<Definition> variables = new ArrayList<>();
  final List<Definition> equations = new ArrayList<>();
  final List<Definition> measures = new ArrayList<>();
  final List<Component> components = new ArrayList<>();
  final List<InstanceBuilder> instances = new ArrayList<>();
  String name;
  boolean built;

  /** An empty net with this name. */
  public NetBuilder(String name) {
    this.name = name;
  }

  /** Changes the net's name. */
  public NetBuilder name(String newName) {
    requireOpen();
    name = newName;
    return this;
  }

  /** Declares a parameter, and returns the formula that stands for it. */
  public Formula parameter(String parameter, double value) {
    return parameter(Formula.name(parameter), Formula.of(value));
  }

  /** Declares a parameter; with no value, the user has to set it. */
  public Formula parameter(Formula.Name parameter, @Nullable Formula value) {
    return define(parameters, parameter, value);
  }

  /** Names an expression of the marking, and returns the formula that stands for it. */
  public Formula let(String let, Formula formula) {
    return let(Formula.name(let), formula);
  }

  /** Names an expression of the marking. */
  public Formula let(Formula.Name let, Formula formula) {
    return define(lets, let, formula);
  }

  /**
   * Declares a {@code let} whose arguments are colours, or one case of it. It is used as a call,
   * such as {@code rate(press)}.
   */
  public NetBuilder let(Formula.Name let, List<ColouredNet.Variable> arguments, Formula formula) {
    requireOpen();
    cases.add(new ColouredNet.LetDeclaration(let, arguments, formula));
    return this;
  }

  /** Declares a continuous variable, and returns the formula that stands for it. */
  public Formula.Name variable(String variable, double initial) {
    return variable(Formula.name(variable), Formula.of(initial));
  }

  /** Declares a continuous variable, with its first value in terms of the parameters. */
  public Formula.Name variable(Formula.Name variable, Formula initial) {
    define(variables, variable, initial);
    return variable;
  }

  /** Gives a continuous variable its derivative by the time, as {@code der} does. */
  public NetBuilder equation(Formula.Name variable, Formula derivative) {
    define(equations, variable, derivative);
    return this;
  }

  /** Declares a component. Other nets may make instances of it too. */
  public Component component(String component) {
    return component(Formula.name(component));
  }

  /** Declares a component. */
  public Component component(Formula.Name component) {
    requireOpen();
    Component builder = new Component(component);
    components.add(builder);
    return builder;
  }

  /** Adds a copy of a component, whose names all start with the instance's name and a dot. */
  public InstanceBuilder instance(String instance, Component component) {
    return instance(Formula.name(instance), component);
  }

  /** Adds a copy of a component. */
  public InstanceBuilder instance(Formula.Name instance, Component component) {
    requireOpen();
    InstanceBuilder builder = new InstanceBuilder(this, instance, component);
    instances.add(builder);
    return builder;
  }

  /** Declares a set of named colours, and returns the formula that stands for it. */
  public Formula colour(String set, String... names) {
    return colour(
        Formula.name(set),
        new Formula.Sequence(Stream.of(names).<Formula>map(Formula::name).toList(), Location.NONE));
  }

  /** Declares a {@linkplain ColouredNet colour set}. */
  public Formula colour(Formula.Name set, Formula definition) {
    return define(colours, set, definition);
  }

  /** Declares a measure, and returns the formula by which other measures name it. */
  public Formula measure(String measure, Formula formula) {
    return measure(Formula.name(measure), formula);
  }

  /** Declares a measure. */
  public Formula measure(Formula.Name measure, Formula formula) {
    return define(measures, measure, formula);
  }

  /** Declares a place, empty and with no capacity. */
  public PlaceBuilder place(String place) {
    return place(Formula.name(place));
  }

  /** Declares a place. */
  public PlaceBuilder place(Formula.Name place) {
    requireOpen();
    requireRoom(places, "places", place);
    PlaceBuilder builder = new PlaceBuilder(this, place);
    places.add(builder);
    return builder;
  }

  /** Declares a transition. Until it is given a timing it is {@code exp(1)}, with a warning. */
  public TransitionBuilder transition(String transition) {
    return transition(Formula.name(transition));
  }

  /** Declares a transition. */
  public TransitionBuilder transition(Formula.Name transition) {
    requireOpen();
    requireRoom(transitions, "transitions", transition);
    TransitionBuilder builder = new TransitionBuilder(this, transition);
    transitions.add(builder);
    return builder;
  }

  /**
   * The model. From here on, this builder and its handles cannot be changed.
   *
   * @throws ModelException with every fault that no choice of parameters could mend
   */
  public Model build() {
    if (isColoured()) {
      throw new IllegalStateException(
          "a coloured net has to be unfolded: spn.unfold(net.coloured())");
    }
    NetBuilder flat = close();
    Model model =
        Model.of(
            name,
            flat.parameters,
            flat.measures,
            chosen -> new NetBinder(flat, chosen, true).bind());
    new NetBinder(flat, model, false).bind();
    return model;
  }

  /**
   * Whether it or a component in it declares a colour set, a variable of colours or a coloured
   * place.
   */
  public boolean isColoured() {
    return declaresColours()
        || ComponentHierarchy.used(this).stream()
            .anyMatch(component -> component.body().declaresColours());
  }

  private boolean declaresColours() {
    return !colours.isEmpty()
        || !cases.isEmpty()
        || places.stream().anyMatch(place -> place.colours != null)
        || transitions.stream().anyMatch(transition -> !transition.variables.isEmpty());
  }

  /**
   * The declarations of a coloured net, for {@code Spn.unfold}. From here on, this builder and its
   * handles cannot be changed.
   */
  public ColouredNet coloured() {
    return close().declarations();
  }

  /** Freezes this builder, and returns its declarations with every instance expanded. */
  private NetBuilder close() {
    built = true;
    ComponentHierarchy.check(this);
    return instances.isEmpty() ? this : new InstanceExpansion(this).flatten();
  }

  private ColouredNet declarations() {
    List<ColouredNet.LetDeclaration> all = new ArrayList<>(cases);
    lets.forEach(
        let ->
            all.add(
                new ColouredNet.LetDeclaration(
                    let.name(), List.of(), Objects.requireNonNull(let.formula()))));
    return new ColouredNet(
        name,
        parameters,
        colours,
        all,
        variables,
        equations,
        places.stream()
            .map(
                place ->
                    new ColouredNet.PlaceDeclaration(
                        place.name, place.colours, place.initial, place.capacity))
            .toList(),
        transitions.stream().map(ColouredNet.TransitionDeclaration::new).toList(),
        measures);
  }

  private Formula define(
      List<Definition> definitions, Formula.Name defined, @Nullable Formula formula) {
    requireOpen();
    definitions.add(new Definition(defined, formula));
    return defined;
  }

  private static void requireRoom(List<?> nodes, String kind, Formula.Name next) {
    if (nodes.size() == MAX_NODES) {
      throw new ModelException(
          next.location(), "the net has more than the limit of 1,000,000 " + kind, "");
    }
  }

  void requireOpen() {
    if (built) {
      throw new IllegalStateException("the model is already built");
    }
  }
}
