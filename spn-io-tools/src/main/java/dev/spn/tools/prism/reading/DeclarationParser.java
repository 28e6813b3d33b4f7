package dev.spn.tools.prism.reading;

import dev.spn.api.formula.Formula;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.tools.prism.reading.Declarations.ValueType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Parses a model file, or a file of properties, into {@link Declarations}. */
final class DeclarationParser {
  /** The model types that are no CTMC, by each of their keywords. */
  static final String OTHER_TYPES =
      "dtmc|probabilistic|mdp|nondeterministic|ctmdp|pta|pomdp|popta|lts|smg|csg|tptg|idtmc|imdp";

  private final TokenCursor tokens;
  private final TermParser terms;
  private final Declarations into;

  /** The modules that copy another, by their place among the modules. */
  private final Map<Integer, Formula.Name> copies = new LinkedHashMap<>();

  private DeclarationParser(Source source, boolean readsProperties, Declarations into) {
    tokens = new TokenCursor(source);
    terms = new TermParser(tokens, readsProperties);
    this.into = into;
  }

  static void parseModel(Source source, Declarations into) {
    new DeclarationParser(source, false, into).model(source);
  }

  static void parseProperties(Source source, Declarations into, Consumer<String> warnings) {
    new DeclarationParser(source, true, into).properties(warnings);
  }

  private void model(Source source) {
    boolean isCtmc = false;
    while (!tokens.isAtEnd()) {
      TokenCursor.Token word = tokens.peek();
      if (tokens.accept("ctmc") || tokens.accept("stochastic")) {
        isCtmc = true;
      } else if (word.text().matches(OTHER_TYPES)) {
        throw new ModelException(
            word.location(),
            "this model is of the type " + word.text() + ", and only a ctmc can be read",
            "");
      } else if (tokens.accept("global")) {
        into.globals.add(variable());
      } else if (tokens.accept("module")) {
        module();
      } else if (tokens.accept("rewards")) {
        rewards();
      } else if (!acceptShared()) {
        throw unknown(word);
      }
    }
    if (!isCtmc) {
      throw new ModelException(
          new Location(source, 1, 1, 0),
          "this model states no type, so PRISM takes it for an mdp, and only a ctmc can be read",
          "if its numbers are rates, write ctmc at the top");
    }
    copies.forEach(this::copy);
  }

  private ModelException unknown(TokenCursor.Token word) {
    return switch (word.text()) {
      case "init" ->
          new ModelException(
              word.location(),
              "init ... endinit gives a set of initial states, and a net has one",
              "write init VALUE after the range of each variable");
      case "system" ->
          new ModelException(
              word.location(),
              "system ... endsystem is not read; modules synchronize on all the actions that they"
                  + " share",
              "rename the actions that must not synchronize, and leave this out");
      default -> tokens.expected("a declaration, such as const, formula, module or rewards,");
    };
  }

  /** Takes a constant, a formula or a label, which both kinds of file may declare. */
  private boolean acceptShared() {
    if (tokens.accept("const") || tokens.sees("rate") || tokens.sees("prob")) {
      ValueType type =
          tokens.accept("bool")
              ? ValueType.BOOL
              : tokens.accept("double") || tokens.accept("rate") || tokens.accept("prob")
                  ? ValueType.DOUBLE
                  : ValueType.INT;
      if (type == ValueType.INT) {
        tokens.accept("int");
      }
      into.constants.add(
          new Declarations.Constant(
              identifier(), type, tokens.accept("=") ? terms.expression() : null));
    } else if (tokens.accept("formula")) {
      into.formulas.add(definition(identifier()));
    } else if (tokens.accept("label")) {
      into.labels.add(definition(tokens.name(TokenCursor.Kind.QUOTED, "a name in quotes")));
    } else {
      return false;
    }
    tokens.expect(";");
    return true;
  }

  private Declarations.Named definition(Formula.Name name) {
    tokens.expect("=");
    return new Declarations.Named(name, terms.expression());
  }

  private Formula.Name identifier() {
    return tokens.name(TokenCursor.Kind.WORD, "a name");
  }

  private Declarations.Variable variable() {
    Formula.Name name = identifier();
    tokens.expect(":");
    if (tokens.sees("clock")) {
      throw new ModelException(
          tokens.peek().location(), "a clock belongs to a pta, and only a ctmc can be read", "");
    }
    ValueType type = tokens.accept("bool") ? ValueType.BOOL : ValueType.INT;
    List<Term> range = new ArrayList<>();
    if (type == ValueType.INT && !tokens.accept("int")) {
      tokens.expect("[");
      range.add(terms.expression());
      tokens.expect("..");
      range.add(terms.expression());
      tokens.expect("]");
    }
    Term initial = tokens.accept("init") ? terms.expression() : null;
    tokens.expect(";");
    return new Declarations.Variable(name, type, range, initial);
  }

  private void module() {
    Declarations.Module module =
        new Declarations.Module(
            identifier(), new ArrayList<>(), new ArrayList<>(), new HashMap<>());
    if (tokens.accept("=")) {
      copies.put(into.modules.size(), identifier());
      tokens.expect("[");
      do {
        Formula.Name old = identifier();
        tokens.expect("=");
        if (module.renaming().put(old.text(), identifier()) != null) {
          throw new ModelException(
              old.location(), Names.quote(old.text()) + " is renamed twice", "");
        }
      } while (tokens.accept(","));
      tokens.expect("]");
      tokens.expect("endmodule");
    } else {
      while (!tokens.accept("endmodule")) {
        if (tokens.sees("[")) {
          module.commands().add(command());
        } else if (tokens.peek(1).text().equals(":")) {
          module.variables().add(variable());
        } else {
          throw tokens.expected("a variable, a command or endmodule");
        }
      }
    }
    into.modules.add(module);
  }

  private void copy(int index, Formula.Name baseName) {
    Declarations.Module copy = into.modules.get(index);
    List<Declarations.Module> originals =
        into.modules.stream().filter(module -> module.renaming().isEmpty()).toList();
    Declarations.Module base =
        originals.stream()
            .filter(module -> module.name().text().equals(baseName.text()))
            .findFirst()
            .orElseThrow(
                () ->
                    new ModelException(
                        baseName.location(),
                        "no module that is written out is named " + Names.quote(baseName.text()),
                        Names.suggest(
                            baseName.text(),
                            originals.stream().map(module -> module.name().text()).toList())));
    for (Declarations.Variable variable : base.variables()) {
      if (!copy.renaming().containsKey(variable.name().text())) {
        throw new ModelException(
            copy.name().location(),
            "the module "
                + copy.name()
                + " must rename the variable "
                + Names.quote(variable.name().text()),
            "");
      }
    }
    copy.variables().addAll(base.variables());
    copy.commands().addAll(base.commands());
  }

  private Formula.Name action() {
    Location location = tokens.expect("[").location();
    String action = tokens.sees("]") ? "" : identifier().text();
    return new Formula.Name(
        action,
        location.line() == tokens.peek().location().line()
            ? location.through(tokens.expect("]").location())
            : tokens.expect("]").location());
  }

  private Declarations.Command command() {
    Formula.Name action = action();
    Term guard = terms.expression();
    tokens.expect("->");
    List<Declarations.Update> updates = new ArrayList<>();
    if (tokens.peek(2).text().equals("'")
        || (tokens.sees("true") && tokens.peek(1).text().equals(";"))) {
      updates.add(new Declarations.Update(null, assignments()));
    } else {
      do {
        if (tokens.sees("[")) {
          throw new ModelException(
              tokens.peek().location(),
              "an interval of rates cannot be read",
              "write one rate, and use `sweep` for its range");
        }
        Term rate = terms.expression();
        tokens.expect(":");
        updates.add(new Declarations.Update(rate, assignments()));
      } while (tokens.accept("+"));
    }
    tokens.expect(";");
    return new Declarations.Command(action, guard, updates);
  }

  private List<Declarations.Named> assignments() {
    List<Declarations.Named> assignments = new ArrayList<>();
    if (!tokens.accept("true")) {
      do {
        tokens.expect("(");
        Formula.Name variable = identifier();
        tokens.expect("'");
        assignments.add(definition(variable));
        tokens.expect(")");
      } while (tokens.accept("&"));
    }
    return assignments;
  }

  private void rewards() {
    String name =
        tokens.peek().kind() == TokenCursor.Kind.QUOTED ? tokens.next().name().text() : "";
    List<Declarations.Reward> items = new ArrayList<>();
    while (!tokens.accept("endrewards")) {
      Formula.Name action = tokens.sees("[") ? action() : null;
      Term guard = terms.expression();
      tokens.expect(":");
      items.add(new Declarations.Reward(action, guard, terms.expression()));
      tokens.expect(";");
    }
    into.rewards.add(new Declarations.Rewards(name, items));
  }

  private void properties(Consumer<String> warnings) {
    for (int number = 1; !tokens.isAtEnd(); ) {
      if (tokens.accept(";") || acceptShared()) {
        continue;
      }
      boolean isNamed =
          tokens.peek().kind() == TokenCursor.Kind.QUOTED && tokens.peek(1).text().equals(":");
      Formula.Name name =
          isNamed
              ? tokens.next().name()
              : new Formula.Name("property" + number, tokens.peek().location());
      number++;
      if (isNamed) {
        tokens.expect(":");
      }
      int start = tokens.position();
      try {
        into.properties.add(new Declarations.Named(name, terms.expression()));
      } catch (TermParser.Inexpressible e) {
        warnings.accept(PropertyTranslator.leftOut(name, e));
        tokens.rewindTo(start);
        skipProperty();
      }
    }
  }

  /** A property ends at a semicolon, or else with its line once its brackets are closed. */
  private void skipProperty() {
    int open = 0;
    boolean goesOn = true;
    while (goesOn && !tokens.isAtEnd() && !tokens.sees(";")) {
      TokenCursor.Token token = tokens.next();
      open += token.text().matches("[(\\[{]") ? 1 : token.text().matches("[)\\]}]") ? -1 : 0;
      boolean isOperatorAtBreak =
          Stream.of(token, tokens.peek())
              .anyMatch(
                  each ->
                      each.kind() == TokenCursor.Kind.SIGN
                          && each.text().matches("[-+*/&|?:\\[]|[<>=]+"));
      goesOn =
          open > 0
              || isOperatorAtBreak
              || tokens.peek().location().line() == token.location().line();
    }
  }
}
