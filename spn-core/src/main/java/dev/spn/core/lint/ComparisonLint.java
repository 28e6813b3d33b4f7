package dev.spn.core.lint;

import dev.spn.api.formula.Operator;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Let;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Warns of a measure that is compared with a level. That compares the mean and gives 0 or 1, where
 * the user likely wants the chance that the level is met. A probability or a long-run rate is no
 * mean of something that varies from path to path, and may be compared.
 */
public final class ComparisonLint {
  private final Set<Let> visited = new HashSet<>();
  private final CompiledNet compiled;
  private final Consumer<String> warnings;

  private ComparisonLint(CompiledNet compiled, Consumer<String> warnings) {
    this.compiled = compiled;
    this.warnings = warnings;
  }

  /** Warns of each such comparison in these measures, and in those that they name. */
  public static void warn(CompiledNet compiled, List<Measure> measures, Consumer<String> warnings) {
    ComparisonLint lint = new ComparisonLint(compiled, warnings);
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
    // A comparison with infinity asks whether the mean is finite.
    if (!Double.isFinite(level.constantValue().orElse(Double.NaN))) {
      return;
    }
    List<Query> queries = new ArrayList<>();
    collectQueries(compared, queries, new HashSet<>());
    Optional<Query> mean =
        queries.stream()
            .filter(
                query ->
                    isMeanOfRandomQuantity(query, compared, level.constantValue().orElseThrow()))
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

  private boolean isMeanOfRandomQuantity(Query query, Expression compared, double level) {
    return switch (query.kind()) {
      case RELIABILITY,
          UNRELIABILITY,
          THROUGHPUT,
          VARIANCE,
          CDF,
          TAIL,
          QUANTILE,
          DISTRIBUTION,
          UNTIL ->
          false;
      case STEADY, AT -> !isProbability(query, compared, level);
      case ACCUMULATED, AVERAGE, FIRINGS, MTTF, MUT, MDT, MTBF, MEAN -> true;
    };
  }

  /**
   * Whether the reward is only ever 0 or 1, so that its mean is a probability. A hybrid net cannot
   * be walked, so there a level between 0 and 1 is taken as the sign.
   */
  private boolean isProbability(Query query, Expression compared, double level) {
    Expression reward = query.reward();
    if (isCondition(reward)) {
      return true;
    }
    if (reward.readsTime() || (level > 1 && definition(compared).equals(query))) {
      return false;
    }
    return compiled.net().variables().isEmpty()
        ? staysZeroOrOneOnWalks(reward)
        : level > 0 && level < 1;
  }

  private boolean staysZeroOrOneOnWalks(Expression reward) {
    CompiledNet.Evaluator evaluator = compiled.newEvaluator(List.of(reward));
    double[] value = new double[1];
    Predicate<RandomWalk.State> holds =
        state -> {
          evaluator.evaluate(state.marking(), state.time(), value);
          return isZeroOrOne(value[0]);
        };
    return new RandomWalk(compiled)
        .run(step -> holds.test(step.before()) && holds.test(step.after()));
  }

  private static boolean isCondition(Expression reward) {
    if (!(definition(reward) instanceof Expression.Operation operation)) {
      return isZeroOrOne(reward.constantValue().orElse(Double.NaN));
    }
    return switch (operation.operator()) {
      case AND, OR, NOT -> true;
      case CHOOSE -> operation.operands().stream().skip(1).allMatch(ComparisonLint::isCondition);
      default -> operation.operator().isComparison();
    };
  }

  private static boolean isZeroOrOne(double value) {
    return value == 0 || value == 1;
  }

  private static Expression definition(Expression expression) {
    return expression instanceof Let named ? definition(named.definition()) : expression;
  }

  private static String adviceForChance(Query query) {
    String quantity =
        switch (query.kind()) {
          case STEADY -> query.reward().toString();
          case AT -> "value(" + query.reward() + ", t)";
          case ACCUMULATED -> "total(" + query.reward() + ", t)";
          case AVERAGE -> "total(" + query.reward() + ", t) / t";
          case FIRINGS ->
              "count("
                  + (query.transitions().size() == 1
                      ? query.transitions().get(0)
                      : query.transitions())
                  + ", t)";
          case MTTF -> "lifetime(" + query.reward() + ")";
          case MEAN -> query.quantity().toString();
          case THROUGHPUT,
              RELIABILITY,
              UNRELIABILITY,
              MUT,
              MDT,
              MTBF,
              VARIANCE,
              CDF,
              TAIL,
              QUANTILE,
              DISTRIBUTION,
              UNTIL ->
              "";
        };
    return quantity.isEmpty() ? "" : "the chance to exceed x is tail(" + quantity + ", x); ";
  }
}
