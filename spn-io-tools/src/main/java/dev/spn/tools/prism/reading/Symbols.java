package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.formula.Operator;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.tools.prism.reading.Declarations.ValueType;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The constants, variables, formulas and labels of a model, which it declares in the net. A
 * constant is a parameter. A variable is a place, and a let of the same name that gives its value.
 */
final class Symbols {
  /** Stands for no module, in which nothing is renamed. */
  static final Declarations.Module OUTSIDE =
      new Declarations.Module(Formula.name(""), List.of(), List.of(), Map.of());

  private static final int MAX_DEPTH = 25;

  private final NetBuilder net;
  private final TermTranslator translator = new TermTranslator(this);
  private final Map<String, Declarations.Constant> constants = new LinkedHashMap<>();
  private final Map<String, Term> formulas = new LinkedHashMap<>();
  private final Map<String, Term> labels = new LinkedHashMap<>();
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Set<String> taken = new LinkedHashSet<>();

  /** The let of each formula in each module that copies another, and of each label. */
  private final Map<List<String>, Typed> lets = new HashMap<>();

  private final Set<List<String>> resolving = new HashSet<>();

  /** A formula, with its type in PRISM. */
  record Typed(Formula formula, ValueType type, boolean isConstant) {}

  /**
   * A variable, whose value is its place's tokens plus an offset.
   *
   * @param owner the module that may update it; empty for a global one
   * @param offset null where the range cannot be negative, so that the tokens are the value
   * @param high null if it has no upper bound
   */
  record Variable(
      Formula.Name place,
      ValueType type,
      String owner,
      @Nullable Formula offset,
      Formula low,
      @Nullable Formula high,
      Formula initial) {
    Formula tokens() {
      return new Formula.Tokens(place, List.of(), place.location());
    }

    Formula value() {
      return offset == null ? tokens() : tokens().plus(offset);
    }

    Formula tokensOf(Formula value) {
      return offset == null ? value : ConstantFolding.difference(value, offset);
    }
  }

  Symbols(Declarations declarations, NetBuilder net) {
    this.net = net;
    declarations.constants.forEach(constant -> constants.put(claim(constant.name()), constant));
    declarations.formulas.forEach(formula -> formulas.put(claim(formula.name()), formula.term()));
    declarations.globals.forEach(global -> claim(global.name()));
    declarations.modules.forEach(
        module -> module.variables().forEach(variable -> claim(module.renamed(variable.name()))));
    for (Declarations.Named label : declarations.labels) {
      if (labels.put(label.name().text(), label.term()) != null) {
        throw new ModelException(
            label.name().location(),
            "the label " + Names.quote(label.name().text()) + " is declared twice",
            "rename one");
      }
    }
    constants
        .values()
        .forEach(
            constant ->
                net.parameter(
                    constant.name(),
                    constant.value() == null
                        ? null
                        : translator.constant(constant.value(), constant.type(), OUTSIDE)));
    declarations.globals.forEach(global -> declare(global, OUTSIDE));
    declarations.modules.forEach(
        module -> module.variables().forEach(variable -> declare(variable, module)));
    declarations.formulas.forEach(formula -> named(formula.name(), OUTSIDE));
    declarations.labels.forEach(label -> label(label.name()));
  }

  private String claim(Formula.Name name) {
    if (!taken.add(name.text())) {
      throw new ModelException(
          name.location(), Names.quote(name.text()) + " is declared twice", "rename one");
    }
    return name.text();
  }

  private void declare(Declarations.Variable declared, Declarations.Module module) {
    Formula.Name name = module.renamed(declared.name());
    boolean isTruth = declared.type() == ValueType.BOOL;
    List<Formula> range =
        declared.range().stream()
            .map(bound -> translator.constant(bound, ValueType.INT, module))
            .toList();
    Formula low = range.isEmpty() ? Formula.of(0) : range.get(0);
    Formula high = isTruth ? Formula.of(1) : range.isEmpty() ? null : range.get(1);
    Formula initial =
        declared.initial() == null
            ? low
            : translator.constant(declared.initial(), declared.type(), module);
    OptionalDouble least = ConstantFolding.number(low);
    Formula offset = least.isEmpty() ? low.min(0) : least.getAsDouble() < 0 ? low : null;
    Formula.Name place =
        offset == null ? name : new Formula.Name(fresh(name.text() + "_shifted"), name.location());
    Variable variable =
        new Variable(place, declared.type(), module.name().text(), offset, low, high, initial);
    variables.put(name.text(), variable);
    net.place(place)
        .tokens(
            variable.tokensOf(
                declared.initial() == null
                    ? initial
                    : checked(variable, declared.initial().location())));
    net.let(name, variable.value());
  }

  /** The initial value, which is no number where parameters can put it out of range. */
  private static Formula checked(Variable variable, Location location) {
    Formula high = variable.high == null ? variable.initial : variable.high;
    Formula isInRange =
        ConstantFolding.and(
            List.of(
                ConstantFolding.atMost(variable.low, variable.initial),
                ConstantFolding.atMost(variable.initial, high)));
    if (ConstantFolding.number(isInRange).orElse(1) == 0) {
      throw new ModelException(
          location, "the initial value of " + variable.place + " is outside its range", "");
    }
    return ConstantFolding.number(isInRange).isPresent()
        ? variable.initial
        : new Formula.Operation(
            Operator.CHOOSE, List.of(isInRange, variable.initial, Formula.of(-1).sqrt()), location);
  }

  /** A name like this one that nothing has yet. */
  String fresh(String wanted) {
    String name = wanted;
    for (int number = 2; !taken.add(name); number++) {
      name = wanted + "_" + number;
    }
    return name;
  }

  boolean isTaken(String name) {
    return taken.contains(name);
  }

  TermTranslator translator() {
    return translator;
  }

  Collection<Variable> variables() {
    return variables.values();
  }

  Optional<Variable> variable(Formula.Name written, Declarations.Module module) {
    return formulas.containsKey(written.text())
        ? Optional.empty()
        : Optional.ofNullable(variables.get(module.renamed(written).text()));
  }

  /** What a name means in a module. PRISM expands formulas first, and then renames within them. */
  Typed named(Formula.Name written, Declarations.Module module) {
    Term formula = formulas.get(written.text());
    if (formula != null) {
      boolean isCopy = !module.renaming().isEmpty();
      return let(
          List.of("formula", written.text(), isCopy ? module.name().text() : ""),
          written,
          () -> isCopy ? fresh(module.name().text() + "_" + written.text()) : written.text(),
          () -> translator.translate(formula, isCopy ? module : OUTSIDE));
    }
    Formula.Name name = module.renamed(written);
    Declarations.Constant constant = constants.get(name.text());
    if (constant != null) {
      return new Typed(name, constant.type(), true);
    }
    Variable variable = variables.get(name.text());
    if (variable != null) {
      return new Typed(variable.value(), variable.type, false);
    }
    if (formulas.containsKey(name.text())) {
      return named(name, OUTSIDE);
    }
    throw taken.contains(name.text())
        ? new ModelException(
            name.location(),
            "the variable " + Names.quote(name.text()) + " cannot stand where a constant is needed",
            "")
        : new ModelException(
            name.location(),
            "no constant, formula or variable is named " + Names.quote(name.text()),
            Names.suggest(name.text(), taken));
  }

  /** The condition of a label that the files declare. */
  Optional<Typed> label(Formula.Name name) {
    return Optional.ofNullable(labels.get(name.text()))
        .map(
            term ->
                let(
                    List.of("label", name.text()),
                    name,
                    () -> fresh(name.text()),
                    () ->
                        new Typed(
                            translator.of(term, ValueType.BOOL, OUTSIDE), ValueType.BOOL, false)));
  }

  private Typed let(
      List<String> key, Formula.Name use, Supplier<String> name, Supplier<Typed> definition) {
    Typed known = lets.get(key);
    if (known == null) {
      if (!resolving.add(key) || resolving.size() > MAX_DEPTH) {
        throw new ModelException(
            use.location(),
            Names.quote(use.text())
                + (resolving.size() > MAX_DEPTH
                    ? " is defined through over " + MAX_DEPTH + " later formulas"
                    : " is defined in terms of itself"),
            "");
      }
      Typed value = definition.get();
      known =
          new Typed(
              net.let(new Formula.Name(name.get(), use.location()), value.formula),
              value.type,
              value.isConstant);
      resolving.remove(key);
      lets.put(key, known);
    }
    return known;
  }
}
