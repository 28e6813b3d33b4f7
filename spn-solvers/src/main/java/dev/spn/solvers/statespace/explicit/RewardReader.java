package dev.spn.solvers.statespace.explicit;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.Ctmc;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Computes a state's reward rates from its marking: the value of each query's formula, or the
 * firing rate of its transitions.
 */
final class RewardReader implements Ctmc.Rewards {

  private final ExploredSpace space;
  private final List<Query> queries;

  /** For each query, the transitions whose firings it counts. */
  private final int[][] counted;

  /** For each query, whether its reward must be a truth value. */
  private final boolean[] isCondition;

  private final CompiledNet.Evaluator evaluator;
  private final int[] marking;
  private final FormulaCache cache;
  private final FiringRates firings;
  private final boolean countsFirings;

  /** The clock rates are those of {@link ExploredCtmc}. */
  RewardReader(
      ExploredSpace space, List<Query> queries, double[] clockRates, Cancellation cancellation) {
    this.space = space;
    this.queries = queries;
    counted = new int[queries.size()][];
    isCondition = new boolean[counted.length];
    List<Expression> expressions = new ArrayList<>();
    for (int i = 0; i < counted.length; i++) {
      Query query = queries.get(i);
      isCondition[i] = query.kind().watchesFailures();
      counted[i] = query.transitions().stream().mapToInt(Transition::index).toArray();
      expressions.add(query.kind().countsFirings() ? new Expression.Constant(0) : query.reward());
    }
    evaluator = space.packedNet().compiled().newEvaluator(expressions);
    marking = new int[space.net().places().size()];
    BitSet read = new BitSet();
    expressions.forEach(expression -> read.or(expression.places()));
    cache = new FormulaCache(space.table(), space.packedNet().layout().mask(read), counted.length);
    List<Transition> wanted =
        queries.stream().flatMap(query -> query.transitions().stream()).distinct().toList();
    countsFirings = !wanted.isEmpty();
    firings = new FiringRates(space, wanted, clockRates, cancellation);
  }

  @Override
  public void read(int state, double[] rewards) {
    if (!cache.get(state, rewards)) {
      evaluate(state, rewards);
      cache.put(state, rewards);
    }
    if (countsFirings) {
      addFiringRates(firings.of(state), rewards);
    }
  }

  private void addFiringRates(double[] firingRates, double[] rewards) {
    for (int i = 0; i < counted.length; i++) {
      for (int transition : counted[i]) {
        rewards[i] += firingRates[transition];
      }
    }
  }

  private void evaluate(int state, double[] rewards) {
    space.table().unpack(state, marking);
    evaluator.evaluate(marking, 0, rewards);
    for (int i = 0; i < counted.length; i++) {
      if (!Double.isFinite(rewards[i])) {
        throw invalidReward(
            queries.get(i),
            Double.isNaN(rewards[i]) ? "not a number" : "infinite",
            "give it a value there with a choice, as in #B > 0 ? #A / #B : 0");
      } else if (isCondition[i] && rewards[i] != 0 && rewards[i] != 1) {
        Query query = queries.get(i);
        throw invalidReward(
            query,
            Names.number(rewards[i]),
            query.kind()
                + " needs a truth value that says whether the system is up, such as #Up > 0, or"
                + " up(S) in a block diagram");
      }
    }
  }

  private ModelException invalidReward(Query query, String value, String hint) {
    Net net = space.net();
    return new ModelException(
        net.measures().stream()
            .filter(m -> m.queries().stream().anyMatch(each -> each.operands().contains(query)))
            .findFirst()
            .map(Measure::location)
            .orElse(Location.NONE),
        query.reward() + " is " + value + " in the marking " + net.describe(marking),
        hint);
  }
}
