package dev.spn.core.language;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import dev.spn.api.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Parses the declarations of one file. After an error it goes on at the next line that starts a
 * declaration, and notes the names that it may have missed.
 */
final class DeclarationParser {
  static final List<String> KEYWORDS =
      List.of(
          "net",
          "include",
          "param",
          "let",
          "place",
          "transition",
          "measure",
          "colour",
          "var",
          "der",
          "component",
          "instance");

  private static final List<String> OUTERMOST = List.of("net", "include", "colour", "component");

  private final SpnReader reader;
  private final Source source;

  private final TokenCursor cursor;
  private final FormulaParser formulas;
  private final TransitionParser transitions;
  private final ComponentParser components;
  private boolean named;

  /** The net, or the body of the component that is being read. */
  private NetBuilder net;

  private boolean inComponent;

  DeclarationParser(SpnReader reader, Source source) {
    this.reader = reader;
    this.source = source;
    this.net = reader.net;
    this.cursor = new TokenCursor(source.text(), new Location(source, 1, 1, 0));
    this.formulas = new FormulaParser(cursor);
    this.transitions = new TransitionParser(cursor, reader.plugins, reader.problems);
    this.components = new ComponentParser(cursor, reader);
  }

  void parse() {
    while (!cursor.atEnd() && !(inComponent && cursor.peek().is("}"))) {
      int start = cursor.position();
      try {
        declaration();
      } catch (ModelException e) {
        recover(start, e);
      }
    }
  }

  private void declaration() {
    Token keyword = cursor.peek();
    if (keyword.kind() != Token.Kind.WORD || !KEYWORDS.contains(keyword.text())) {
      List<String> words = new ArrayList<>(KEYWORDS);
      if (!keyword.startsLine()) {
        words.addAll(TransitionParser.CLAUSES);
        words.add("capacity");
      }
      String hint =
          keyword.is("#") ? "a comment starts with //" : Names.suggest(keyword.text(), words);
      throw cursor.expected(
          keyword.startsLine() ? "a declaration" : "the end of the declaration", hint);
    }
    if (inComponent && OUTERMOST.contains(keyword.text())) {
      throw new ModelException(
          keyword.location(),
          Names.quote(keyword.text()) + " cannot stand inside a component",
          "move it out, or close the component with } first");
    }
    switch (cursor.next().text()) {
      case "net" -> name();
      case "include" -> reader.include(source, cursor.name("a file's name in quotes"));
      case "param" -> definitions("parameter", net::parameter);
      case "let" -> lets();
      case "colour" -> colours();
      case "measure" -> definitions("measure", net::measure);
      case "var" -> continuousVariables();
      case "der" -> definitions("variable", net::equation);
      case "component" -> component();
      case "instance" -> {
        reader.hasNodes |= !inComponent;
        components.instances(net);
      }
      case "place" -> places();
      default -> {
        Formula.Name name = cursor.name("the name of a transition");
        reader.hasNodes |= !inComponent;
        TransitionBuilder transition = net.transition(name);
        if (cursor.accept("(")) {
          variables(transition);
        }
        transitions.parse(name.text(), transition);
      }
    }
  }

  private void name() {
    Formula.Name name = cursor.name("the name of the net");
    if (named) {
      throw new ModelException(name.location(), "the net is named twice", "a file holds one net");
    }
    named = true;
    if (reader.isMain(source)) {
      net.name(name.text());
    }
  }

  private void definitions(String kind, BiConsumer<Formula.Name, Formula> define) {
    do {
      Formula.Name name = cursor.name("the name of a " + kind);
      cursor.expect("=", "write " + Names.spell(name.text()) + " = VALUE");
      define.accept(name, formulas.formula());
    } while (cursor.accept(","));
  }

  private void component() {
    Formula.Name name = cursor.name("the name of a component");
    net = components.heading(name).body();
    inComponent = true;
    parse();
    inComponent = false;
    net = reader.net;
    if (!cursor.accept("}")) {
      reader.problems.add(
          new Problem(
              name.location(),
              "the component " + Names.quote(name.text()) + " is never closed",
              "end it with }"));
    }
  }

  private void continuousVariables() {
    do {
      Formula.Name name = cursor.name("the name of a variable");
      net.variable(name, cursor.accept("=") ? formulas.formula() : Formula.of(0));
      reader.hasNodes |= !inComponent;
    } while (cursor.accept(","));
  }

  private void colours() {
    do {
      Formula.Name name = cursor.name("the name of a colour set");
      cursor.expect(
          "=", "write " + name + " = {a, b}, " + name + " = 1..n, or a product such as A * B");
      net.colour(name, formulas.colourSet());
    } while (cursor.accept(","));
  }

  private void lets() {
    do {
      Formula.Name name = cursor.name("the name of a let");
      List<ColouredNet.Variable> arguments = new ArrayList<>();
      if (cursor.accept("(")) {
        do {
          Token number = cursor.peek();
          Formula.Name argument =
              number.kind() == Token.Kind.NUMBER
                  ? new Formula.Name(cursor.next().text(), number.location())
                  : cursor.name("a colour or a variable");
          arguments.add(
              new ColouredNet.Variable(argument, cursor.accept(":") ? formulas.colourSet() : null));
        } while (cursor.accept(","));
        cursor.expect(")", "");
      }
      cursor.expect("=", "write " + name + " = VALUE");
      if (arguments.isEmpty()) {
        net.let(name, formulas.formula());
      } else {
        net.let(name, arguments, formulas.formula());
      }
    } while (cursor.accept(","));
  }

  private void variables(TransitionBuilder transition) {
    do {
      List<Formula.Name> names = new ArrayList<>();
      do {
        names.add(cursor.name("the name of a variable"));
      } while (cursor.accept(","));
      cursor.expect(":", "a variable is declared with its colour set, as in (m: Machine)");
      Formula set = formulas.colourSet();
      names.forEach(name -> transition.variable(name, set));
    } while (cursor.accept(","));
    cursor.expect(")", "");
  }

  private void places() {
    do {
      PlaceBuilder place = net.place(cursor.name("the name of a place"));
      reader.hasNodes |= !inComponent;
      if (cursor.accept(":")) {
        place.colours(formulas.colourSet());
      }
      if (cursor.accept("=")) {
        place.tokens(formulas.formula());
      }
      if (cursor.accept("capacity")) {
        place.capacity(formulas.formula());
      }
    } while (cursor.accept(","));
  }

  private void recover(int start, ModelException error) {
    int failedAt = cursor.position();
    int resume = resumption(start);
    Problem problem = error.problems().get(0);
    Token next = cursor.at(resume);
    if (resume <= failedAt
        && next.kind() == Token.Kind.WORD
        && problem.location().line() >= next.location().line()
        && source.equals(problem.location().source())) {
      // The declaration ran on into the next one, whose keyword it may have taken for a name.
      reader.problems.add(
          new Problem(
              cursor.after(resume - 1), "this declaration is not complete", problem.hint()));
      reader.misread.add(next.location());
    } else {
      reader.problems.addAll(error.problems());
    }
    if (!cursor.at(start).is("transition")) {
      for (int i = start; i < resume; i++) {
        reader.missedNames.add(cursor.at(i).text());
      }
    }
    cursor.moveTo(resume);
  }

  /** The next declaration that starts a line, or the end of the component, outside all braces. */
  private int resumption(int start) {
    boolean hasBody = cursor.at(start).is("component");
    int braces = 0;
    int index = start + 1;
    for (; cursor.at(index).kind() != Token.Kind.END; index++) {
      Token token = cursor.at(index);
      braces += token.is("{") ? 1 : token.is("}") ? -1 : 0;
      if ((braces < 0 && inComponent) || (startsDeclaration(index) && !(hasBody && braces > 0))) {
        break;
      }
    }
    return index;
  }

  private boolean startsDeclaration(int index) {
    Token token = cursor.at(index);
    return token.startsLine()
        && token.kind() == Token.Kind.WORD
        && KEYWORDS.contains(token.text())
        && cursor.at(index + 1).isName();
  }
}
