package dev.spn.core.lint;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Warns of a measure that is compared with a level. That compares the mean and gives 0 or 1, where
 * the user likely wants the chance that the level is met. A probability or a long-run rate is no
 * mean of something that varies from path to path, and may be compared.
 */
public final class ComparisonLint {
  private final Set<Let> visited = new HashSet<>();
  private final Consumer<String> warnings;

  private ComparisonLint(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** Warns of each such comparison in these measures, and in those that they name. */
  public static void warn(List<Measure> measures, Consumer<String> warnings) {
    ComparisonLint lint = new ComparisonLint(warnings);
    for (Measure measure : measures) {
      lint.visit(measure.expression(), measure.name());
    }
  }

  private void visit(Expression expression, String measure) {
    if (expression instanceof Let named && visited.add(named)) {
      visit(named.definition(), named.name());
    } else if (expression instanceof Expression.Operation operation) {
      List<Expression> operands = operation.operands();
      if (operation.operator().isComparison()) {
        check(operands.get(0), operands.get(1), measure);
        check(operands.get(1), operands.get(0), measure);
      }
      for (int i = guardsDivision(operation) ? 1 : 0; i < operands.size(); i++) {
        visit(operands.get(i), measure);
      }
    }
  }

  /** As in {@code X > 0 ? L / X : 0}. */
  private static boolean guardsDivision(Expression.Operation choice) {
    return choice.operator() == Operator.CHOOSE
        && choice.operands().get(0) instanceof Expression.Operation test
        && test.operands().stream().anyMatch(side -> side.constantValue().orElse(1) == 0)
        && choice.operands().stream()
            .anyMatch(
                branch ->
                    branch instanceof Expression.Operation quotient
                        && quotient.operator() == Operator.DIVIDE);
  }

  private void check(Expression compared, Expression level, String measure) {
    if (level.constantValue().isEmpty()) {
      return;
    }
    List<Query> queries = new ArrayList<>();
    collectQueries(compared, queries, new HashSet<>());
    Optional<Query> mean =
        queries.stream()
            .filter(query -> isMeanOfRandomQuantity(query, level.constantValue().orElseThrow()))
            .findFirst();
    if (mean.isPresent()) {
      warnings.accept(
          Names.quote(measure)
              + " compares the mean "
              + compared
              + " with "
              + level
              + ", which gives 0 or 1 and not the chance of meeting that level; "
              + adviceForChance(mean.get())
              + "for the margin of the mean, write "
              + new Expression.Operation(Operator.SUBTRACT, List.of(compared, level)));
    }
  }

  private static void collectQueries(Expression expression, List<Query> found, Set<Let> seen) {
    if (expression instanceof Let named && seen.add(named)) {
      collectQueries(named.definition(), found, seen);
    } else if (expression instanceof Expression.Operation operation) {
      operation.operands().forEach(operand -> collectQueries(operand, found, seen));
    } else if (expression instanceof Query query) {
      found.add(query);
    }
  }

  /** A level between 0 and 1 shows that {@code steady(#Up)} is meant as a probability. */
  private static boolean isMeanOfRandomQuantity(Query query, double level) {
    return switch (query.kind()) {
      case RELIABILITY, UNRELIABILITY, THROUGHPUT -> false;
      case STEADY, AT ->
          !isCondition(query.reward())
              && !(definition(query.reward()) instanceof Expression.Tokens
                  && level > 0
                  && level < 1);
      case ACCUMULATED, AVERAGE, FIRINGS, MTTF, MUT, MDT, MTBF -> true;
    };
  }

  private static boolean isCondition(Expression reward) {
    return definition(reward) instanceof Expression.Operation operation
        && (operation.operator().isComparison()
            || Set.of(Operator.AND, Operator.OR, Operator.NOT).contains(operation.operator()));
  }

  private static Expression definition(Expression expression) {
    return expression instanceof Let named ? definition(named.definition()) : expression;
  }

  private static String adviceForChance(Query query) {
    return switch (query.kind()) {
      case STEADY, AT -> "for the chance, compare inside " + query.kind() + "(...); ";
      case MTTF -> "the chance to last until t is reliability(" + query.reward() + ", t); ";
      default -> "";
    };
  }
}
