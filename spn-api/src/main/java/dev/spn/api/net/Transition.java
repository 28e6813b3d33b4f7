package dev.spn.api.net;

import dev.spn.api.formula.Operator;
import dev.spn.api.source.Location;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A transition of a net. It has at most one arc of each kind to any place. */
public final class Transition {
  private final int index;
  private final String name;
  private final Location location;
  private final List<Arc> inputs;
  private final List<Arc> outputs;
  private final List<Arc> inhibitors;
  private final @Nullable Delay delay;
  private final @Nullable Expression guard;
  private final Expression weight;
  private final boolean hasWeight;
  private final Expression priority;
  private final Expression servers;
  private final @Nullable Drops drops;
  private final @Nullable String policy;
  private final boolean blocksAfter;
  private final List<Integer> resets;
  private final List<Assignment> assignments;
  private final @Nullable Expression seed;

  Transition(int index, TransitionBuilder draft, TransitionBinder binder) {
    this.index = index;
    this.name = draft.name.text();
    this.location = draft.name.location();
    this.inputs = binder.arcs(draft, Layout.Role.INPUT, Operator.ADD);
    this.outputs = binder.arcs(draft, Layout.Role.OUTPUT, Operator.ADD);
    this.inhibitors = binder.arcs(draft, Layout.Role.INHIBITOR, Operator.MIN);
    this.delay = binder.delay(draft);
    this.guard = binder.guard(draft);
    this.weight = binder.weight(draft);
    this.hasWeight = draft.hasWeight;
    this.priority = binder.priority(draft);
    this.servers = binder.servers(draft);
    this.drops = draft.drops;
    this.policy = draft.policy;
    this.blocksAfter = draft.blocksAfter;
    this.resets = binder.resets(draft);
    this.assignments = binder.assignments(draft);
    this.seed = binder.seed(draft);
  }

  /** Its position in the net's list. */
  public int index() {
    return index;
  }

  /** Its name. */
  public String name() {
    return name;
  }

  /** The arcs that take tokens. */
  public List<Arc> inputs() {
    return inputs;
  }

  /** The arcs that add tokens. */
  public List<Arc> outputs() {
    return outputs;
  }

  /**
   * The inhibitor arcs: it is enabled only while each one's place holds fewer tokens than the arc's
   * weight.
   */
  public List<Arc> inhibitors() {
    return inhibitors;
  }

  /**
   * Its arcs merged by place: first the places of its inputs, then those of its other outputs, and
   * then those that only inhibit it. Each call derives them anew.
   */
  public List<Incidence> incidences() {
    return Incidence.of(this);
  }

  /** Its delay, unless it is immediate. */
  public Optional<Delay> delay() {
    return Optional.ofNullable(delay);
  }

  /** Whether it fires at once, before any timed transition. */
  public boolean isImmediate() {
    return delay == null;
  }

  /** The further condition for it to be enabled. */
  public Optional<Expression> guard() {
    return Optional.ofNullable(guard);
  }

  /**
   * Its weight in a conflict. Among transitions of one priority that are due at the same instant,
   * each fires with a probability in proportion to its weight.
   */
  public Expression weight() {
    return weight;
  }

  /** Whether the model gives its weight, even if that is 1. */
  public boolean hasWeight() {
    return hasWeight;
  }

  /**
   * Its priority, a constant whole number. Among transitions that are due at the same instant, one
   * of the highest priority fires.
   */
  public Expression priority() {
    return priority;
  }

  /** How many delays may run at once: a constant whole number, or infinity. */
  public Expression servers() {
    return servers;
  }

  /**
   * Which of its clocks ends when its enabling degree falls, if the model says so; the default is
   * the newest.
   */
  public Optional<Drops> drops() {
    return Optional.ofNullable(drops);
  }

  /** The name of its firing policy, unless it has the default. */
  public Optional<String> policy() {
    return Optional.ofNullable(policy);
  }

  /**
   * Whether it blocks after service: its delay runs while an output place is full, and only the
   * firing waits.
   */
  public boolean blocksAfter() {
    return blocksAfter;
  }

  /** The indices of the transitions whose clocks its firing restarts. */
  public List<Integer> resets() {
    return resets;
  }

  /** The continuous variables that its firing sets. */
  public List<Assignment> assignments() {
    return assignments;
  }

  /** The constant seed of its own random stream, if it has one. */
  public Optional<Expression> seed() {
    return Optional.ofNullable(seed);
  }

  /** Every expression on it that may depend on the marking or the time. */
  public List<Expression> expressions() {
    List<Expression> all = new ArrayList<>();
    for (List<Arc> arcs : List.of(inputs, outputs, inhibitors)) {
      for (Arc arc : arcs) {
        all.add(arc.weight());
      }
    }
    all.addAll(delay == null ? List.of() : delay.arguments());
    all.addAll(guard == null ? List.of(weight) : List.of(guard, weight));
    assignments.forEach(assignment -> all.add(assignment.value()));
    return all;
  }

  /** Where it is declared. */
  public Location location() {
    return location;
  }

  @Override
  public String toString() {
    return Names.spell(name);
  }
}
