package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A handle on a transition that is being declared. Arcs, conditions, resets and new values
 * accumulate: two arcs to one place add up, and two conditions must both hold. A transition has one
 * timing, weight, priority and so on, and a later call sets that anew.
 */
public final class TransitionBuilder {

  private static final Formula ONE = Formula.of(1);

  final Formula.Name name;
  final List<ColouredNet.Variable> variables = new ArrayList<>();
  final List<ColouredNet.ArcDeclaration> arcs = new ArrayList<>();
  final List<Formula> guards = new ArrayList<>();
  final List<Formula> resets = new ArrayList<>();
  final List<Definition> assignments = new ArrayList<>();
  boolean immediate;
  Formula.@Nullable Call delay;
  @Nullable Formula shift;
  Formula weight = ONE;
  boolean hasWeight;
  Formula priority = ONE;
  Formula servers = ONE;
  @Nullable Drops drops;
  @Nullable String policy;
  boolean blocksAfter;
  @Nullable Formula seed;
  private final NetBuilder owner;

  TransitionBuilder(NetBuilder owner, Formula.Name name) {
    this.owner = owner;
    this.name = name;
  }

  /** Takes one token from each of these places. */
  public TransitionBuilder from(PlaceBuilder... places) {
    for (PlaceBuilder place : places) {
      from(place, ONE);
    }
    return this;
  }

  /** Takes so many tokens from a place. */
  public TransitionBuilder from(PlaceBuilder place, Formula tokens) {
    return from(place.name, tokens);
  }

  /** Takes so many tokens from the place of this name. */
  public TransitionBuilder from(Formula.Name place, Formula tokens) {
    return arc(Layout.Role.INPUT, place, tokens);
  }

  /** Adds one token to each of these places. */
  public TransitionBuilder to(PlaceBuilder... places) {
    for (PlaceBuilder place : places) {
      to(place, ONE);
    }
    return this;
  }

  /** Adds so many tokens to a place. */
  public TransitionBuilder to(PlaceBuilder place, Formula tokens) {
    return to(place.name, tokens);
  }

  /** Adds so many tokens to the place of this name. */
  public TransitionBuilder to(Formula.Name place, Formula tokens) {
    return arc(Layout.Role.OUTPUT, place, tokens);
  }

  /** Is disabled while the place holds a token. */
  public TransitionBuilder unless(PlaceBuilder place) {
    return unless(place, ONE);
  }

  /** Is disabled while the place holds at least so many tokens. */
  public TransitionBuilder unless(PlaceBuilder place, Formula tokens) {
    return unless(place.name, tokens);
  }

  /** Is disabled while the place of this name holds at least so many tokens. */
  public TransitionBuilder unless(Formula.Name place, Formula tokens) {
    return arc(Layout.Role.INHIBITOR, place, tokens);
  }

  /**
   * Declares a colour variable that ranges over a set, and returns the formula that stands for it.
   */
  public Formula variable(String variable, Formula set) {
    return variable(Formula.name(variable), set);
  }

  /** Declares a colour variable; for readers, whose names have a location. */
  public Formula variable(Formula.Name variable, Formula set) {
    open().variables.add(new ColouredNet.Variable(variable, set));
    return variable;
  }

  /** Takes one token of a colour, as in {@code from(up.of(machine))}. */
  public TransitionBuilder from(Formula.Tokens token) {
    return arc(new ColouredNet.ArcDeclaration(Layout.Role.INPUT, token, ONE, false));
  }

  /** Adds one token of a colour. */
  public TransitionBuilder to(Formula.Tokens token) {
    return arc(new ColouredNet.ArcDeclaration(Layout.Role.OUTPUT, token, ONE, false));
  }

  /** Adds an arc in its most general form, with colours and a weight. */
  public TransitionBuilder arc(ColouredNet.ArcDeclaration arc) {
    open().arcs.add(arc);
    return this;
  }

  private TransitionBuilder arc(Layout.Role role, Formula.Name place, Formula tokens) {
    return arc(
        new ColouredNet.ArcDeclaration(
            role, new Formula.Tokens(place, List.of(), place.location()), tokens, false));
  }

  /** Fires at once. */
  public TransitionBuilder immediate() {
    open().immediate = true;
    delay = null;
    return this;
  }

  /** Fires after an exponential delay with this rate. */
  public TransitionBuilder exp(double rate) {
    return delay("exp", Formula.of(rate));
  }

  /** Fires after an exponential delay, whose rate may depend on the marking. */
  public TransitionBuilder exp(Formula rate) {
    return delay("exp", rate);
  }

  /** Fires after a delay from the distribution plugin of this name. */
  public TransitionBuilder delay(String distribution, Formula... arguments) {
    return delay(new Formula.Call(Formula.name(distribution), List.of(arguments), name.location()));
  }

  /** Fires after a delay that is written as a call, such as {@code uniform(1, 3)}. */
  public TransitionBuilder delay(Formula.Call distribution) {
    open().immediate = false;
    delay = distribution;
    return this;
  }

  /** Adds a fixed time to every delay that it draws. */
  public TransitionBuilder shift(double time) {
    return shift(Formula.of(time));
  }

  /** Adds a time to every delay that it draws. It is read when the delay is drawn. */
  public TransitionBuilder shift(Formula time) {
    open().shift = time;
    return this;
  }

  /** Is enabled only while the condition holds, and every other that it was given. */
  public TransitionBuilder when(Formula condition) {
    open().guards.add(condition);
    return this;
  }

  /**
   * Sets its weight in a conflict, to which its probability of firing is proportional; the default
   * is 1.
   */
  public TransitionBuilder weight(Formula chance) {
    open().weight = chance;
    hasWeight = true;
    return this;
  }

  /** Sets its priority; the default is 1. */
  public TransitionBuilder priority(Formula level) {
    open().priority = level;
    return this;
  }

  /** Sets how many delays may run at once; the default is 1. */
  public TransitionBuilder servers(Formula count) {
    open().servers = count;
    return this;
  }

  /** Runs as many delays at once as its input tokens allow. */
  public TransitionBuilder infiniteServers() {
    return servers(Formula.of(Double.POSITIVE_INFINITY));
  }

  /** Says which of its clocks ends when its enabling degree falls; the default is the newest. */
  public TransitionBuilder drops(Drops clock) {
    open().drops = clock;
    return this;
  }

  /** Names the firing policy plugin that decides what an interrupted delay remembers. */
  public TransitionBuilder policy(String policyName) {
    open().policy = policyName;
    return this;
  }

  /** Lets its delay run while an output place is full. */
  public TransitionBuilder blockingAfter() {
    open().blocksAfter = true;
    return this;
  }

  /** Restarts another transition's clock when it fires. */
  public TransitionBuilder resets(TransitionBuilder other) {
    return resets(other.name);
  }

  /**
   * Restarts the clock of the transition of this name when it fires; a call picks some of its
   * bindings.
   */
  public TransitionBuilder resets(Formula other) {
    open().resets.add(other);
    return this;
  }

  /** Sets a continuous variable when it fires. All new values are read before the firing. */
  public TransitionBuilder sets(Formula.Name variable, Formula value) {
    open().assignments.add(new Definition(variable, value));
    return this;
  }

  /** Gives it a random stream of its own. */
  public TransitionBuilder seed(Formula number) {
    open().seed = number;
    return this;
  }

  /** {@code throughput(T)}: its long-run firings per time unit. */
  public Formula throughput() {
    return Formula.call("throughput", name);
  }

  /** All its conditions as one. */
  @Nullable Formula guard() {
    return switch (guards.size()) {
      case 0 -> null;
      case 1 -> guards.get(0);
      default -> new Formula.Operation(Operator.AND, guards, guards.get(0).location());
    };
  }

  private TransitionBuilder open() {
    owner.requireOpen();
    return this;
  }
}
