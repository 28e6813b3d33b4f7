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
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Parses the declarations of one file. After an error it goes on at the next line that starts a
 * declaration, and notes the names that it may have missed.
 */
final class DeclarationParser {
  static final List<String> KEYWORDS =
      List.of("net", "include", "param", "let", "place", "transition", "measure", "colour");

  /** Keywords of the language that this reader refuses, and what they belong to. */
  static final Map<String, String> UNSUPPORTED =
      Map.of(
          "component",
          "components",
          "instance",
          "components",
          "var",
          "continuous variables",
          "der",
          "continuous variables");

  private final SpnReader reader;
  private final Source source;
  private final NetBuilder net;
  private final Cursor cursor;
  private final FormulaParser formulas;
  private final TransitionParser transitions;
  private boolean named;

  DeclarationParser(SpnReader reader, Source source) {
    this.reader = reader;
    this.source = source;
    this.net = reader.net;
    this.cursor = new Cursor(source.text(), new Location(source, 1, 1, 0));
    this.formulas = new FormulaParser(cursor);
    this.transitions = new TransitionParser(cursor, reader.plugins, reader.problems);
  }

  void parse() {
    while (!cursor.atEnd()) {
      int start = cursor.position();
      Token keyword = cursor.peek();
      if (keyword.kind() == Token.Kind.WORD && UNSUPPORTED.containsKey(keyword.text())) {
        // Whatever follows would only give errors that are not the user's.
        reader.problems.add(
            new Problem(
                keyword.location(),
                "this version does not read " + UNSUPPORTED.get(keyword.text()),
                ""));
        throw new ModelException(reader.problems);
      }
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
    switch (cursor.next().text()) {
      case "net" -> name();
      case "include" -> reader.include(source, cursor.name("a file's name in quotes"));
      case "param" -> definitions("parameter", net::parameter);
      case "let" -> lets();
      case "colour" -> colours();
      case "measure" -> definitions("measure", net::measure);
      case "place" -> places();
      default -> {
        Formula.Name name = cursor.name("the name of a transition");
        reader.hasNodes = true;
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
      reader.hasNodes = true;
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
    int resume = start + 1;
    while (cursor.at(resume).kind() != Token.Kind.END && !startsDeclaration(resume)) {
      resume++;
    }
    Problem problem = error.problems().get(0);
    Token next = cursor.at(resume);
    if (resume <= failedAt
        && next.kind() != Token.Kind.END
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

  private boolean startsDeclaration(int index) {
    Token token = cursor.at(index);
    return token.startsLine()
        && token.kind() == Token.Kind.WORD
        && (KEYWORDS.contains(token.text()) || UNSUPPORTED.containsKey(token.text()))
        && cursor.at(index + 1).isName();
  }
}
