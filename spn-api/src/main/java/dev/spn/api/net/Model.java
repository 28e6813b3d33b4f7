package dev.spn.api.net;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user wrote: parameters, measures, and a way to make a flat net from them. It is
 * immutable; each change gives a new model.
 */
public final class Model {
  /**
   * The step from a model to its flat net. A kind of model with a structure of its own, such as
   * colours or a block diagram, unfolds that here, and rewrites the measures from its own names to
   * the net's. During a run, the model has that run's {@code Cancellation} as an attachment, which
   * a long flattening should check.
   */
  @FunctionalInterface
  public interface Flattening {
    /**
     * The net for the model's parameters and wanted measures.
     *
     * @throws ModelException with every fault found
     */
    Net flatten(Model model);

    /**
     * A lumped net: one with fewer markings, and the same values of the wanted measures. It is
     * empty by default.
     */
    default Optional<Net> lump(Model model) {
      return Optional.empty();
    }
  }

  /** The flattening that {@link #withUnreadDelays} set aside, and why. */
  private record UnreadDelays(Flattening untimed, List<Problem> problems) {}

  private final String name;
  private final List<Definition> parameters;
  private final List<Definition> measures;
  private final @Nullable List<String> wanted;
  private final Map<Class<?>, Object> attachments;
  private final List<String> warnings;
  private final Flattening flattening;

  private Model(
      String name,
      List<Definition> parameters,
      List<Definition> measures,
      @Nullable List<String> wanted,
      Map<Class<?>, Object> attachments,
      List<String> warnings,
      Flattening flattening) {
    this.name = name;
    this.parameters = List.copyOf(parameters);
    this.measures = List.copyOf(measures);
    this.wanted = wanted;
    this.attachments = Map.copyOf(attachments);
    this.warnings = List.copyOf(warnings);
    this.flattening = flattening;
  }

  /** A model with a flattening of its own. For a plain net, use {@link NetBuilder}. */
  public static Model of(
      String name, List<Definition> parameters, List<Definition> measures, Flattening flattening) {
    return new Model(name, parameters, measures, null, Map.of(), List.of(), flattening);
  }

  /** Its name. */
  public String name() {
    return name;
  }

  /** Its parameters, with the values that are set. */
  public List<Definition> parameters() {
    return parameters;
  }

  /** All its measures, wanted or not. */
  public List<Definition> measures() {
    return measures;
  }

  /** The names of the measures to compute: all, unless {@link #only} chose some. */
  public List<String> wantedMeasures() {
    return wanted == null ? names(measures) : wanted;
  }

  /** Warnings of what its importer had to assume. They are repeated in all its results. */
  public List<String> warnings() {
    return warnings;
  }

  /** Its attachment of this type, such as a {@link Layout}. */
  public <T> Optional<T> attachment(Class<T> type) {
    return Optional.ofNullable(type.cast(attachments.get(type)));
  }

  /**
   * A copy with a parameter set to a number. Parameters that are defined in terms of it follow.
   *
   * @throws ModelException if there is no such parameter
   */
  public Model with(String parameter, double value) {
    return with(parameter, Formula.of(value));
  }

  /**
   * A copy with a parameter set to a formula, which may name other parameters.
   *
   * @throws ModelException if there is no such parameter
   */
  public Model with(String parameter, Formula value) {
    return with(Map.of(parameter, value));
  }

  /**
   * A copy with several parameters set at once, by their names.
   *
   * @throws ModelException if one does not exist
   */
  public Model with(Map<String, Formula> values) {
    Map<String, Formula> left = new HashMap<>(values);
    List<Definition> changed = new ArrayList<>();
    for (Definition parameter : parameters) {
      Formula value = left.remove(parameter.name().text());
      changed.add(value == null ? parameter : new Definition(parameter.name(), value));
    }
    left.keySet().forEach(unknown -> require("parameter", unknown, names(parameters)));
    return new Model(name, changed, measures, wanted, attachments, warnings, flattening);
  }

  /** A copy with one more wanted measure, which replaces any of that name. */
  public Model withMeasure(String measure, Formula formula) {
    List<Definition> changed = new ArrayList<>(measures);
    Definition definition = new Definition(new Formula.Name(measure, formula.location()), formula);
    int at = names(measures).indexOf(measure);
    if (at < 0) {
      changed.add(definition);
    } else {
      changed.set(at, definition);
    }
    List<String> nowWanted =
        wanted == null
            ? null
            : Stream.concat(wanted.stream(), Stream.of(measure)).distinct().toList();
    return new Model(name, parameters, changed, nowWanted, attachments, warnings, flattening);
  }

  /**
   * A copy with only these measures wanted, in this order.
   *
   * @throws ModelException if one does not exist
   */
  public Model only(String... measureNames) {
    List<String> known = names(measures);
    for (String measure : measureNames) {
      require("measure", measure, known);
    }
    List<String> chosen = Stream.of(measureNames).distinct().toList();
    return new Model(name, parameters, measures, chosen, attachments, warnings, flattening);
  }

  /** A copy with an immutable attachment, which replaces any of that type. */
  public <T> Model withAttachment(Class<T> type, T attachment) {
    Map<Class<?>, Object> changed = new HashMap<>(attachments);
    changed.put(type, attachment);
    return new Model(name, parameters, measures, wanted, changed, warnings, flattening);
  }

  /** A copy with its flattening wrapped, to check or to extend what that gives. */
  public Model withFlattening(UnaryOperator<Flattening> wrap) {
    return new Model(
        name, parameters, measures, wanted, attachments, warnings, wrap.apply(flattening));
  }

  /**
   * For a reader that met delays which it cannot represent, and left those transitions with no
   * timing. {@link #net} then fails with these problems, so that no result rests on a wrong delay,
   * and {@link #untimedNet} serves what needs no delays. With no problems, it is this model.
   */
  public Model withUnreadDelays(List<Problem> problems) {
    if (problems.isEmpty()) {
      return this;
    }
    UnreadDelays unread = new UnreadDelays(flattening, List.copyOf(problems));
    Flattening refusal =
        model -> {
          throw new ModelException(unread.problems());
        };
    return withAttachment(UnreadDelays.class, unread).withFlattening(untimed -> refusal);
  }

  /** A copy with these warnings added. */
  public Model withWarnings(List<String> more) {
    List<String> all = new ArrayList<>(warnings);
    all.addAll(more);
    return new Model(name, parameters, measures, wanted, attachments, all, flattening);
  }

  /**
   * The flat net for the parameters as they are set.
   *
   * @throws ModelException with every fault found
   */
  public Net net() {
    return flattening.flatten(this);
  }

  /**
   * If the model has {@linkplain #withUnreadDelays delays that were not read}, its net without
   * them. That is fit for a drawing or a reachability graph, and for no measure.
   *
   * @param warn is told what the net lacks
   */
  public Optional<Net> untimedNet(Consumer<String> warn) {
    Optional<UnreadDelays> unread = attachment(UnreadDelays.class);
    if (unread.isPresent()) {
      List<Problem> problems = unread.get().problems();
      warn.accept(
          "delays that are not read are left aside, and they may keep some markings from occurring:"
              + " "
              + problems.get(0).location()
              + ": "
              + problems.get(0).message()
              + (problems.size() == 1 ? "" : " (and " + (problems.size() - 1) + " more)"));
    }
    return unread.map(delays -> delays.untimed().flatten(this));
  }

  /**
   * A net that has fewer markings than {@link #net} and the same wanted measures, if there is one.
   */
  public Optional<Net> lumpedNet() {
    return flattening.lump(this);
  }

  /**
   * Evaluates the parameters, without building the net.
   *
   * @throws ModelException if one has no value
   */
  public List<Parameter> boundParameters() {
    return new NetBinder(
            new NetBuilder(name), Model.of(name, parameters, List.of(), flattening), true)
        .bind()
        .parameters();
  }

  private void require(String kind, String wantedName, List<String> known) {
    if (!known.contains(wantedName)) {
      throw new ModelException(
          Location.NONE,
          "no " + kind + " of " + Names.spell(name) + " is named " + Names.quote(wantedName),
          (wantedName.contains(".") && kind.equals("parameter")
                  ? "an argument that follows a let or the marking cannot be set; "
                  : "")
              + (known.isEmpty()
                  ? "the model has no " + kind + "s"
                  : Names.suggest(wantedName, known)));
    }
  }

  private static List<String> names(List<Definition> definitions) {
    return definitions.stream().map(definition -> definition.name().text()).toList();
  }
}
