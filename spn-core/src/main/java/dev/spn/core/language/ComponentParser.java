package dev.spn.core.language;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.Component;
import dev.spn.api.net.Definition;
import dev.spn.api.net.NetBuilder;
import java.util.ArrayList;
import java.util.List;

/** Parses the heading of a component, and instances. */
final class ComponentParser {
  private final TokenCursor cursor;
  private final FormulaParser formulas;
  private final SpnReader reader;

  ComponentParser(TokenCursor cursor, SpnReader reader) {
    this.cursor = cursor;
    this.formulas = new FormulaParser(cursor);
    this.reader = reader;
  }

  /** What follows the name, up to the opening brace. */
  Component heading(Formula.Name name) {
    String shape =
        "a component is written like this: component Pump(lambda, mu = 1, place Crew) { ... }";
    Component component = reader.net.component(name);
    if (cursor.accept("(") && !cursor.accept(")")) {
      do {
        boolean qualified = cursor.at(cursor.position() + 1).isName();
        if (qualified && cursor.accept("place")) {
          component.sharedPlace(cursor.name("the name of a place"));
        } else if (qualified && cursor.accept("var")) {
          component.sharedVariable(cursor.name("the name of a variable"));
        } else {
          component.argument(
              cursor.name("the name of an argument"),
              cursor.accept("=") ? formulas.formula() : null);
        }
      } while (cursor.accept(","));
      cursor.expect(")", shape);
    }
    cursor.expect("{", shape);
    reader.components.declare(name, component);
    return component;
  }

  void instances(NetBuilder owner) {
    do {
      Formula.Name name = cursor.name("the name of an instance");
      cursor.expect("=", "write " + name + " = COMPONENT(ARGUMENTS)");
      Formula.Name component = cursor.name("the name of a component");
      List<Formula> inOrder = new ArrayList<>();
      List<Definition> byName = new ArrayList<>();
      if (cursor.accept("(") && !cursor.accept(")")) {
        do {
          if (cursor.peek().isName() && cursor.at(cursor.position() + 1).is("=")) {
            Formula.Name argument = cursor.name("the name of an argument");
            cursor.next();
            byName.add(new Definition(argument, formulas.formula()));
          } else if (byName.isEmpty()) {
            inOrder.add(formulas.formula());
          } else {
            throw cursor.expected(
                "an argument with its name", "after one that has its name, all must, as in mu = 2");
          }
        } while (cursor.accept(","));
        cursor.expect(")", "");
      }

      reader.components.use(new ComponentTable.Use(owner, name, component, inOrder, byName));
    } while (cursor.accept(","));
  }
}
