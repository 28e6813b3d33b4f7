package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Names;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A net whose tokens have colours, as it was declared: no name in it has been looked up. Get one
 * from {@link NetBuilder#coloured}. A model that was unfolded from one has it as an attachment.
 *
 * <p>A <em>colour set</em> is a formula: a list of names or numbers, {@code range(from, to, 1)},
 * the name of a set, or a product of sets.
 *
 * @param name its name
 * @param parameters its parameters
 * @param colours its named colour sets
 * @param lets its named formulas, with or without arguments
 * @param variables its continuous variables, with their first values
 * @param equations the derivatives of those
 * @param places its places
 * @param transitions its transitions; several may share a name, if no binding is in two
 * @param measures its measures
 */
public record ColouredNet(
    String name,
    List<Definition> parameters,
    List<Definition> colours,
    List<LetDeclaration> lets,
    List<Definition> variables,
    List<Definition> equations,
    List<PlaceDeclaration> places,
    List<TransitionDeclaration> transitions,
    List<Definition> measures) {
  /** Copies the lists. */
  public ColouredNet {
    parameters = List.copyOf(parameters);
    colours = List.copyOf(colours);
    lets = List.copyOf(lets);
    variables = List.copyOf(variables);
    equations = List.copyOf(equations);
    places = List.copyOf(places);
    transitions = List.copyOf(transitions);
    measures = List.copyOf(measures);
  }

  /**
   * A variable of a transition, or an argument of a let.
   *
   * @param name its name
   * @param set the colours that it takes; null in a let, where the name is then one colour
   */
  public record Variable(Formula.Name name, @Nullable Formula set) {}

  /**
   * A {@code let}. One with arguments may be declared several times, each case for some colours.
   *
   * @param name its name
   * @param arguments the colours that this case is for
   * @param formula its value
   */
  public record LetDeclaration(Formula.Name name, List<Variable> arguments, Formula formula) {
    /** Copies the list. */
    public LetDeclaration {
      arguments = List.copyOf(arguments);
    }
  }

  /**
   * A place.
   *
   * @param name its name
   * @param set the colours of its tokens; null if they have none
   * @param initial a number of tokens, or else a sum of colours; null if it starts empty
   * @param capacity the most tokens of all colours together
   */
  public record PlaceDeclaration(
      Formula.Name name,
      @Nullable Formula set,
      @Nullable Formula initial,
      @Nullable Formula capacity) {}

  /**
   * One term of a transition's arcs.
   *
   * @param role which kind of arc
   * @param tokens the place, and the colours
   * @param weight how many tokens of each of those colours
   * @param subtracts whether they are taken off the terms before, down to none
   */
  public record ArcDeclaration(
      Layout.Role role, Formula.Tokens tokens, Formula weight, boolean subtracts) {}

  /** A transition, with a flat one for each binding of its variables. */
  public static final class TransitionDeclaration {
    private final TransitionBuilder draft;

    TransitionDeclaration(TransitionBuilder draft) {
      this.draft = draft;
    }

    /** Its name. */
    public Formula.Name name() {
      return draft.name;
    }

    /** Its variables. */
    public List<Variable> variables() {
      return Collections.unmodifiableList(draft.variables);
    }

    /** Its arcs. */
    public List<ArcDeclaration> arcs() {
      return Collections.unmodifiableList(draft.arcs);
    }

    /** Its guard. */
    public Optional<Formula> guard() {
      return Optional.ofNullable(draft.guard());
    }

    /** The transitions whose clocks it restarts: names, or calls that pick bindings. */
    public List<Formula> resets() {
      return Collections.unmodifiableList(draft.resets);
    }

    /** The seed of its random stream. */
    public Optional<Formula> seed() {
      return Optional.ofNullable(draft.seed);
    }

    /**
     * Copies its timing, and all clauses but the guard, the resets and the seed, to the flat
     * transition of one binding.
     *
     * @param forBinding replaces the colour variables in a formula by their values in that binding
     */
    public void copyTiming(TransitionBuilder flat, UnaryOperator<Formula> forBinding) {
      if (draft.delay != null) {
        flat.delay(
            new Formula.Call(
                draft.delay.function(),
                draft.delay.arguments().stream().map(forBinding).toList(),
                draft.delay.location()));
      }
      if (draft.shift != null) {
        flat.shift(forBinding.apply(draft.shift));
      }
      flat.weight(forBinding.apply(draft.weight))
          .priority(forBinding.apply(draft.priority))
          .servers(forBinding.apply(draft.servers));
      for (Definition each : draft.assignments) {
        flat.sets(each.name(), forBinding.apply(Objects.requireNonNull(each.formula())));
      }
      flat.hasWeight = draft.hasWeight;
      flat.immediate = draft.immediate;
      flat.drops = draft.drops;
      flat.policy = draft.policy;
      flat.blocksAfter = draft.blocksAfter;
    }

    /** Whether it was given no timing. */
    public boolean isUntimed() {
      return !draft.immediate && draft.delay == null;
    }

    /** Its timing and the clauses that {@link #copyTiming} copies, as the language writes them. */
    public String timingText() {
      boolean infinite =
          draft.servers instanceof Formula.Literal servers && Double.isInfinite(servers.value());
      return (draft.immediate
              ? "immediate"
              : draft.delay == null ? "exp(1)" : draft.delay.toString())
          + (draft.shift == null ? "" : " shift " + draft.shift)
          + (draft.hasWeight ? " weight " + draft.weight : "")
          + unlessOne(" priority ", draft.priority)
          + (infinite ? " servers inf" : unlessOne(" servers ", draft.servers))
          + (draft.drops == null ? "" : " drops " + draft.drops)
          + (draft.policy == null ? "" : " policy " + Names.spell(draft.policy))
          + (draft.blocksAfter ? " blocking after" : "")
          + draft.assignments.stream()
              .map(each -> " sets " + each.name() + " = " + each.formula())
              .collect(Collectors.joining());
    }

    private static String unlessOne(String clause, Formula value) {
      return value instanceof Formula.Literal literal && literal.value() == 1 ? "" : clause + value;
    }
  }
}
