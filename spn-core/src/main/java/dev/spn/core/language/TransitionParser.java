package dev.spn.core.language;

import dev.spn.api.formula.Formula;
import dev.spn.api.net.ColouredNet;
import dev.spn.api.net.Drops;
import dev.spn.api.net.Layout;
import dev.spn.api.net.TransitionBuilder;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import dev.spn.core.compiler.TimingCheck;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;

/** Parses what follows the name of a transition: its arcs, its timing and its clauses. */
final class TransitionParser {
  static final List<String> CLAUSES =
      List.of(
          "shift",
          "when",
          "unless",
          "weight",
          "priority",
          "servers",
          "drops",
          "policy",
          "blocking",
          "resets",
          "sets",
          "seed");

  private static final List<String> REPEATABLE = List.of("unless", "resets", "sets");

  private static final String SHAPE =
      "a transition is written like this: transition load: Idle + 2*Parts -> Busy @ exp(2)";

  private final TokenCursor cursor;
  private final FormulaParser formulas;
  private final List<Problem> problems;
  private final TimingCheck check;

  TransitionParser(TokenCursor cursor, Plugins plugins, List<Problem> problems) {
    this.cursor = cursor;
    this.formulas = new FormulaParser(cursor);
    this.problems = problems;
    this.check = new TimingCheck(plugins, problems);
  }

  void parse(String name, TransitionBuilder transition) {
    List<ColouredNet.ArcDeclaration> arcs = new ArrayList<>();
    cursor.expect(":", SHAPE);
    if (!cursor.peek().is("->")) {
      arcs(Layout.Role.INPUT, arcs::add);
    }
    cursor.expect("->", SHAPE);
    if (!cursor.peek().is("@") && !cursor.atEnd()) {
      arcs(Layout.Role.OUTPUT, arcs::add);
    }
    cursor.expect("@", "give the timing, as in @ exp(2) or @ immediate");
    // Only now is it sure that those words were places, and not the next declaration.
    arcs.forEach(transition::arc);
    boolean immediate = cursor.accept("immediate");
    if (immediate) {
      transition.immediate();
    } else {
      delay(name, transition);
    }
    Set<String> given = new HashSet<>();
    while (cursor.peek().kind() == Token.Kind.WORD && CLAUSES.contains(cursor.peek().text())) {
      Token keyword = cursor.next();
      if (!given.add(keyword.text()) && !REPEATABLE.contains(keyword.text())) {
        problems.add(
            new Problem(
                keyword.location(),
                Names.quote(name) + " has a second " + Names.quote(keyword.text()),
                keyword.is("when") ? "join the conditions with &&" : "keep one"));
      }
      clause(keyword.text(), transition);
    }
  }

  private void arcs(Layout.Role role, Consumer<ColouredNet.ArcDeclaration> arc) {
    boolean subtracts = false;
    do {
      Token first = cursor.peek();
      boolean weighted =
          first.kind() == Token.Kind.NUMBER
              || first.is("(")
              || cursor.at(cursor.position() + 1).is("*");
      Formula weight = Formula.of(1);
      if (weighted) {
        weight = formulas.primary();
        cursor.expect("*", "an arc's weight is written as in 2*P");
      } else if (!first.isName()) {
        throw cursor.expected(
            "the name of a place", "an arc is written P, 2*P, n*P or (FORMULA)*P");
      }
      Token start = cursor.peek();
      Formula.Name place = cursor.name("the name of a place");
      List<Formula> colours = cursor.accept("(") ? formulas.list(")") : List.of();
      arc.accept(
          new ColouredNet.ArcDeclaration(
              role, new Formula.Tokens(place, colours, cursor.since(start)), weight, subtracts));
      subtracts = role != Layout.Role.INHIBITOR && !colours.isEmpty() && cursor.accept("-");
    } while (subtracts || cursor.accept(role == Layout.Role.INHIBITOR ? "," : "+"));
  }

  private void delay(String name, TransitionBuilder transition) {
    int start = cursor.position();
    Token first = cursor.peek();
    if (!first.isName() || !cursor.at(start + 1).is("(")) {
      throw cursor.expected("a timing", "write immediate, or a delay such as exp(2) or det(1)");
    }
    Formula.Call call = (Formula.Call) formulas.primary();
    transition.delay(call);
    List<OptionalDouble> values = new ArrayList<>();
    for (Formula argument : call.arguments()) {
      values.add(
          argument instanceof Formula.Literal literal
              ? OptionalDouble.of(literal.value())
              : OptionalDouble.empty());
    }
    if (check.distribution(name, first.text(), values, call.location()).isEmpty()) {
      Problem problem = problems.get(problems.size() - 1);
      Optional<Problem> comma = cursor.decimalComma(start, cursor.position());
      if (comma.isPresent() && problem.message().startsWith(first.text() + " takes ")) {
        problems.set(
            problems.size() - 1,
            new Problem(comma.get().location(), problem.message(), comma.get().hint()));
      }
    }
  }

  private void clause(String keyword, TransitionBuilder transition) {
    switch (keyword) {
      case "shift" -> transition.shift(formulas.formula());
      case "when" -> transition.when(formulas.formula());
      case "unless" -> arcs(Layout.Role.INHIBITOR, transition::arc);
      case "weight" -> transition.weight(formulas.formula());
      case "priority" -> transition.priority(formulas.formula());
      case "seed" -> transition.seed(formulas.formula());
      case "servers" -> {
        if (cursor.accept("inf")) {
          transition.infiniteServers();
        } else {
          transition.servers(formulas.formula());
        }
      }
      case "drops" -> {
        Optional<Drops> clock = Drops.named(cursor.peek().text());
        if (clock.isEmpty()) {
          throw cursor.expected(
              "the clock to drop", "write drops newest, drops oldest or drops random");
        }
        cursor.next();
        transition.drops(clock.get());
      }
      case "policy" -> {
        Formula.Name policy = cursor.name("the name of a firing policy");
        check
            .policy(policy.text(), policy.location())
            .ifPresent(found -> transition.policy(found.name()));
      }
      case "sets" -> {
        do {
          Formula.Name variable = cursor.name("the name of a variable");
          cursor.expect("=", "write sets " + variable + " = VALUE");
          transition.sets(variable, formulas.formula());
        } while (cursor.accept(","));
      }
      case "blocking" -> {
        cursor.expect("after", "the clause is: blocking after");
        transition.blockingAfter();
      }
      default -> {
        do {
          Formula.Name other = cursor.name("the name of a transition");
          transition.resets(
              cursor.accept("(")
                  ? new Formula.Call(other, formulas.list(")"), other.location())
                  : other);
        } while (cursor.accept(","));
      }
    }
  }
}
