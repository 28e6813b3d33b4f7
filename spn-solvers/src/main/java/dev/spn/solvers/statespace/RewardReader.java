package dev.spn.solvers.statespace;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.Ctmc;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works a state's rewards out from its marking. */
final class RewardReader implements Ctmc.Rewards {

  private final ExploredSpace space;
  private final List<Query> queries;
  private final int[][] counted;
  private final boolean[] isCondition;
  private final CompiledNet.Evaluator evaluator;
  private final FiringRule rule;
  private final int[] marking;
  private final int[] enabled;
  private final double[] rates;
  private final double[] firingRates;

  /** Whether a timed transition is counted whose rate only the firing rule knows. */
  private final boolean needsRule;

  private final boolean needsMarking;

  /** Only for the firings of immediate transitions, which take the vanishing graphs. */
  private final @Nullable Expander expander;

  private final Expander.Observer observer;

  /** For a delay that has no rate of its own, by state; empty if there is no such delay. */
  private final double[] clockRates;

  private int current;

  RewardReader(
      ExploredSpace space, List<Query> queries, double[] clockRates, Cancellation cancellation) {
    this.clockRates = clockRates;
    this.space = space;
    this.queries = queries;
    CompiledNet compiled = space.packedNet.compiled;
    counted = new int[queries.size()][];
    isCondition = new boolean[counted.length];
    List<Expression> expressions = new ArrayList<>();
    boolean anyTimed = false;
    boolean anyImmediate = false;
    boolean anyFunction = false;
    for (int i = 0; i < counted.length; i++) {
      Query query = queries.get(i);
      boolean firings = query.kind().countsFirings();
      isCondition[i] = query.kind().watchesFailures();
      counted[i] = query.transitions().stream().mapToInt(Transition::index).toArray();
      expressions.add(firings ? new Expression.Constant(0) : query.reward());
      anyTimed |=
          query.transitions().stream()
              .anyMatch(t -> !t.isImmediate() && !space.packedNet.fixedRates.has(t.index()));
      anyFunction |= !firings;
      anyImmediate |= query.transitions().stream().anyMatch(Transition::isImmediate);
    }
    evaluator = compiled.newEvaluator(expressions);
    rule = compiled.newRule();
    marking = new int[space.net().places().size()];
    enabled = new int[space.net().transitions().size()];
    rates = new double[enabled.length];
    firingRates = new double[enabled.length];
    needsRule = anyTimed;
    needsMarking = anyTimed || anyFunction;
    expander = anyImmediate ? new Expander(space.packedNet, cancellation) : null;
    observer = (graph, rate) -> graph.addFiringRates(orClockRate(rate), firingRates);
  }

  private double orClockRate(double rate) {
    return Double.isNaN(rate) ? clockRates[current] : rate;
  }

  @Override
  public void read(int state, double[] rewards) {
    current = state;
    PackedNet net = space.packedNet;
    long[] page = space.table.page(state);
    int offset = space.table.offset(state);
    if (needsMarking) {
      net.layout.unpack(page, offset, marking);
    }
    evaluator.evaluate(marking, 0, rewards);
    for (int[] transitions : counted) {
      for (int t : transitions) {
        boolean fires = !needsRule && net.fixedRates.has(t) && net.sieve.passes(t, page, offset);
        firingRates[t] = fires ? net.fixedRates.rate(t, page, offset) : 0;
      }
    }
    int count = needsRule ? rule.timed(marking, enabled, rates) : 0;
    for (int i = 0; i < count; i++) {
      firingRates[enabled[i]] = orClockRate(rates[i]);
    }
    if (expander != null) {
      expander.successors.count = 0;
      expander.expand(space.table, state, observer);
    }
    for (int i = 0; i < counted.length; i++) {
      if (counted[i].length > 0) {
        for (int transition : counted[i]) {
          rewards[i] += firingRates[transition];
        }
      } else if (!Double.isFinite(rewards[i])) {
        throw fault(
            queries.get(i),
            Double.isNaN(rewards[i]) ? "not a number" : "infinite",
            "give it a value there with a choice, as in #B > 0 ? #A / #B : 0, or pick other"
                + " measures with -m");
      } else if (isCondition[i] && rewards[i] != 0 && rewards[i] != 1) {
        Query query = queries.get(i);
        throw fault(
            query,
            Names.number(rewards[i]),
            query.kind()
                + " needs a truth value that says whether the system is up, as in "
                + query.reward()
                + " > 0");
      }
    }
  }

  private ModelException fault(Query query, String value, String hint) {
    Net net = space.net();
    return new ModelException(
        net.measures().stream()
            .filter(m -> m.queries().contains(query))
            .findFirst()
            .map(Measure::location)
            .orElse(Location.NONE),
        query.reward() + " is " + value + " in the marking " + net.describe(marking),
        hint);
  }
}
