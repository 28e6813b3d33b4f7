package dev.spn.solvers.fluid;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.solvers.measure.ChainProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;

/**
 * The differential equations of the fluid approximation (continuous relaxation) of a net. A
 * transition flows at its rate times the lesser of its servers and its enabling degree, which is
 * not rounded. Within one firing of a capacity, the flow falls to 0 in proportion to the room. The
 * unknowns are the amount in each place, and then the integral of each query's reward.
 */
final class FluidEquations implements FirstOrderDifferentialEquations {
  final Net net;
  final int places;
  final List<Query> queries;

  private final Flow[] flows;
  private final double[] speeds;

  /** Computes the rate of each transition, and then the reward of each query. */
  private final CompiledNet.RealEvaluator evaluator;

  /** The marking that was last evaluated, with no amount below 0, and the values there. */
  private final double[] marking;

  private final double[] values;

  /** A place, and what one firing takes from it or changes it by. */
  private record Entry(int place, double tokens, double capacity) {
    Entry(Place place, int tokens) {
      this(
          place.index(),
          tokens,
          place.capacity().isPresent()
              ? place.capacityTokens().orElseThrow()
              : Double.POSITIVE_INFINITY);
    }
  }

  /** A transition's arcs. It has no servers if a constant guard switches it off. */
  private record Flow(
      Transition transition, double servers, List<Entry> inputs, List<Entry> changes) {}

  FluidEquations(CompiledNet compiled, List<Query> queries) {
    this.queries = queries;
    net = compiled.net();
    places = net.places().size();
    flows = net.transitions().stream().map(FluidEquations::flow).toArray(Flow[]::new);
    speeds = new double[flows.length];
    List<Expression> expressions = new ArrayList<>();
    net.transitions().forEach(each -> expressions.add(compiled.rate(each).orElseThrow()));
    for (Query query : queries) {
      expressions.add(query.kind().countsFirings() ? new Expression.Constant(0) : query.reward());
    }
    evaluator = compiled.newRealEvaluator(expressions);
    marking = new double[places];
    values = new double[expressions.size()];
  }

  /** How a mean is taken over time. That of the steady state is the value at an infinite time. */
  static ChainProblem.Accumulation accumulation(Query query) {
    return ChainProblem.of(query) instanceof ChainProblem.TransientMean mean
        ? mean.accumulation()
        : ChainProblem.Accumulation.INSTANT;
  }

  private static Flow flow(Transition transition) {
    List<Entry> inputs = new ArrayList<>();
    List<Entry> changes = new ArrayList<>();
    for (Incidence incidence : transition.incidences()) {
      if (incidence.least() > 0) {
        inputs.add(new Entry(incidence.place(), incidence.least()));
      }
      int change = incidence.change().orElseThrow();
      if (change != 0) {
        changes.add(new Entry(incidence.place(), change));
      }
    }
    boolean isOpen =
        transition.guard().map(guard -> guard.constantValue().orElseThrow() != 0).orElse(true);
    double servers = inputs.isEmpty() ? 1 : transition.servers().constantValue().orElseThrow();
    return new Flow(transition, isOpen ? servers : 0, inputs, changes);
  }

  /** Sets {@link #values}. An amount that a step has taken a little below 0 counts as 0. */
  private void evaluate(double[] amounts) {
    for (int place = 0; place < places; place++) {
      marking[place] = Math.max(0, amounts[place]);
    }
    evaluator.evaluate(marking, 0, values);
  }

  /** The rate of one server, in the marking that was last evaluated. */
  private double rate(Flow flow) {
    return values[flow.transition.index()];
  }

  /** A query's reward there: its function of the marking, or the flow of its transitions. */
  private double reward(int query, double[] amounts) {
    List<Transition> counted = queries.get(query).transitions();
    return counted.isEmpty()
        ? values[flows.length + query]
        : counted.stream().mapToDouble(each -> speed(flows[each.index()], amounts)).sum();
  }

  @Override
  public int getDimension() {
    return places + queries.size();
  }

  @Override
  public void computeDerivatives(double time, double[] unknowns, double[] derivatives) {
    evaluate(unknowns);
    Arrays.fill(derivatives, 0);
    for (int t = 0; t < flows.length; t++) {
      speeds[t] = speed(flows[t], unknowns);
      for (Entry change : flows[t].changes) {
        derivatives[change.place] += change.tokens * speeds[t];
      }
    }
    for (int i = 0; i < queries.size(); i++) {
      double reward = values[flows.length + i];
      for (Transition transition : queries.get(i).transitions()) {
        reward += speeds[transition.index()];
      }
      boolean isIntegral = accumulation(queries.get(i)) != ChainProblem.Accumulation.INSTANT;
      if (isIntegral && !Double.isFinite(reward)) {
        throw noValue(queries.get(i) + " has no value");
      }
      derivatives[places + i] = isIntegral ? reward : 0;
    }
  }

  /** A transition's flow, in firings per unit of time. The amounts must have been evaluated. */
  private double speed(Flow flow, double[] amounts) {
    double busy = flow.servers;
    for (Entry input : flow.inputs) {
      busy = Math.min(busy, marking[input.place] / input.tokens);
    }
    double room = 1;
    for (Entry change : flow.changes) {
      room =
          change.tokens > 0
              ? Math.min(room, (change.capacity - amounts[change.place]) / change.tokens)
              : room;
    }
    if (busy <= 0 || room <= 0) {
      return 0;
    }
    // A trial step may overshoot to where a rate such as N - #P is below 0.
    double rate = Math.max(0, rate(flow));
    if (!Double.isFinite(rate)) {
      throw noValue("the rate of " + flow.transition + " has no value");
    }
    return rate * busy * room;
  }

  private static AnalysisException noValue(String what) {
    return new AnalysisException(
        AnalysisException.Reason.UNDEFINED,
        "on the way of the relaxed net, " + what,
        "look for a division by an amount that is 0, or the log or root of a negative number");
  }

  /**
   * Throws if a transition that has enough tokens has a negative rate.
   *
   * @param least the lowest rate that may be put down to the error of integration
   */
  void requireRates(double[] amounts, double least) {
    evaluate(amounts);
    for (Flow flow : flows) {
      if (rate(flow) < least
          && flow.servers > 0
          && flow.inputs.stream().allMatch(input -> marking[input.place] >= input.tokens)) {
        throw new ModelException(
            flow.transition.delay().orElseThrow().location(),
            "the rate of "
                + Names.quote(flow.transition.name())
                + " is negative ("
                + Names.brief(rate(flow))
                + ") on the way of the relaxed net",
            "write max(0, ...) if it should be disabled there");
      }
    }
  }

  /** Writes the flow into each place, and the flow out of it. */
  void balance(double[] amounts, double[] in, double[] out) {
    evaluate(amounts);
    Arrays.fill(in, 0);
    Arrays.fill(out, 0);
    for (Flow flow : flows) {
      double speed = speed(flow, amounts);
      for (Entry change : flow.changes) {
        (change.tokens > 0 ? in : out)[change.place] += Math.abs(change.tokens) * speed;
      }
    }
  }

  /** Each query's function of the marking, or its flow. */
  double[] rewards(double[] amounts) {
    evaluate(amounts);
    return IntStream.range(0, queries.size()).mapToDouble(i -> reward(i, amounts)).toArray();
  }
}
