package dev.spn.solvers.fluid;

import dev.spn.api.net.Net;
import dev.spn.api.net.Place;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;

/**
 * The differential equations of a relaxed net. A transition flows at its rate times the least of
 * its servers and its enabling degree, which is not rounded. Within one firing of a capacity, the
 * flow falls to 0 in proportion to the room. The unknowns are the amount in each place, and then
 * the integral of each query's reward.
 */
final class FluidEquations implements FirstOrderDifferentialEquations {
  final Net net;
  final int places;
  final List<Query> queries;

  private final Formulas formulas;
  private final Flow[] flows;
  private final int[] rewards;
  private final double[] speeds;

  /** A place, and what one firing takes from it or changes it by. */
  private record Share(int place, double tokens, double capacity) {}

  private record Flow(
      Transition transition, int rate, double servers, List<Share> inputs, List<Share> changes) {}

  FluidEquations(CompiledNet compiled, List<Query> queries) {
    this.queries = queries;
    net = compiled.net();
    places = net.places().size();
    formulas = new Formulas(places);
    flows =
        net.transitions().stream()
            .map(transition -> flow(transition, compiled))
            .toArray(Flow[]::new);
    rewards =
        queries.stream()
            .mapToInt(query -> query.kind().countsFirings() ? -1 : formulas.add(query.reward()))
            .toArray();
    speeds = new double[flows.length];
  }

  private Flow flow(Transition transition, CompiledNet compiled) {
    Map<Place, Integer> changes = new LinkedHashMap<>();
    transition.inputs().forEach(arc -> changes.put(arc.place(), -arc.fixedWeight().orElseThrow()));
    List<Share> inputs = shares(changes, -1);
    transition
        .outputs()
        .forEach(arc -> changes.merge(arc.place(), arc.fixedWeight().orElseThrow(), Integer::sum));
    boolean isOpen =
        transition.guard().map(guard -> guard.constantValue().orElseThrow() != 0).orElse(true);
    double servers = inputs.isEmpty() ? 1 : transition.servers().constantValue().orElseThrow();
    return new Flow(
        transition,
        formulas.add(compiled.rate(transition).orElseThrow()),
        isOpen ? servers : 0,
        inputs,
        shares(changes, 1));
  }

  private static List<Share> shares(Map<Place, Integer> tokens, int sign) {
    return tokens.entrySet().stream()
        .filter(entry -> entry.getValue() != 0)
        .map(
            entry -> {
              OptionalInt capacity = entry.getKey().capacityTokens();
              return new Share(
                  entry.getKey().index(),
                  (double) sign * entry.getValue(),
                  capacity.isPresent() ? capacity.getAsInt() : Double.POSITIVE_INFINITY);
            })
        .toList();
  }

  @Override
  public int getDimension() {
    return places + rewards.length;
  }

  @Override
  public void computeDerivatives(double time, double[] unknowns, double[] derivatives) {
    double[] cells = formulas.evaluate(unknowns);
    Arrays.fill(derivatives, 0);
    for (int t = 0; t < flows.length; t++) {
      speeds[t] = speed(flows[t], unknowns, cells);
      for (Share change : flows[t].changes) {
        derivatives[change.place] += change.tokens * speeds[t];
      }
    }
    for (int i = 0; i < rewards.length; i++) {
      double reward = rewards[i] < 0 ? 0 : cells[rewards[i]];
      for (Transition transition : queries.get(i).transitions()) {
        reward += speeds[transition.index()];
      }
      boolean isIntegral =
          queries.get(i).kind().isTransient() && queries.get(i).kind() != Query.Kind.AT;
      if (isIntegral && !Double.isFinite(reward)) {
        throw noValue(queries.get(i) + " has no value");
      }
      derivatives[places + i] = isIntegral ? reward : 0;
    }
  }

  private double speed(Flow flow, double[] amounts, double[] cells) {
    double busy = flow.servers;
    for (Share input : flow.inputs) {
      busy = Math.min(busy, cells[input.place] / input.tokens);
    }
    double room = 1;
    for (Share change : flow.changes) {
      room =
          change.tokens > 0
              ? Math.min(room, (change.capacity - amounts[change.place]) / change.tokens)
              : room;
    }
    if (busy <= 0 || room <= 0) {
      return 0;
    }
    // A trial step may overshoot to where a rate such as N - #P is below 0.
    double rate = Math.max(0, cells[flow.rate]);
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

  /** Throws if a transition that has tokens to take has a rate below this, which is negative. */
  void requireRates(double[] amounts, double least) {
    double[] cells = formulas.evaluate(amounts);
    for (Flow flow : flows) {
      if (cells[flow.rate] < least
          && flow.servers > 0
          && flow.inputs.stream().allMatch(input -> cells[input.place] >= input.tokens)) {
        throw new ModelException(
            flow.transition.delay().orElseThrow().location(),
            "the rate of "
                + Names.quote(flow.transition.name())
                + " is negative ("
                + Names.brief(cells[flow.rate])
                + ") on the way of the relaxed net",
            "write max(0, ...) if it should be disabled there");
      }
    }
  }

  /** Writes the flow into each place, and the flow out of it. */
  void balance(double[] amounts, double[] in, double[] out) {
    double[] cells = formulas.evaluate(amounts);
    Arrays.fill(in, 0);
    Arrays.fill(out, 0);
    for (Flow flow : flows) {
      double speed = speed(flow, amounts, cells);
      for (Share change : flow.changes) {
        (change.tokens > 0 ? in : out)[change.place] += Math.abs(change.tokens) * speed;
      }
    }
  }

  /** Each query's function of the marking, or its flow. */
  double[] rewards(double[] amounts) {
    double[] cells = formulas.evaluate(amounts);
    return IntStream.range(0, rewards.length)
        .mapToDouble(
            i ->
                rewards[i] >= 0
                    ? cells[rewards[i]]
                    : queries.get(i).transitions().stream()
                        .mapToDouble(transition -> speed(flows[transition.index()], amounts, cells))
                        .sum())
        .toArray();
  }
}
