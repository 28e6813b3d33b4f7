package dev.spn.solvers.statespace.labelled;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.link.TokenRouting;
import dev.spn.api.net.Place;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.distribution.ChainMethods;
import dev.spn.solvers.markov.distribution.PhaseType;
import dev.spn.solvers.markov.distribution.StateElimination;
import dev.spn.solvers.markov.distribution.StateVector;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The response time of a token, as the time to absorption of the chain that holds the marking and
 * the token's place in its queue (the tagged customer). It starts as the tokens that arrive in the
 * steady state do, and is absorbed when the token leaves.
 */
public final class TaggedToken {
  /** The absorbing state, and the one whose rates are the initial probabilities. */
  private static final int LEFT = 0;

  private static final int SOURCE = 1;

  private final FiringGraph graph;
  private final Query query;
  private final List<Place> places;
  private final List<TokenRouting> routings;
  private final ChainMethods methods;
  private final Cancellation cancellation;
  private final StateElimination chain = new StateElimination();
  private final Map<Position, Integer> numbers = new HashMap<>();
  private final List<Position> positions = new ArrayList<>();

  /** The token is in this place of the set, behind so many others. */
  private record Position(int node, int place, int ahead) {}

  private TaggedToken(FiringGraph graph, CompiledNet compiled, Query query, ChainMethods methods) {
    this.graph = graph;
    this.query = query;
    this.methods = methods;
    places = query.quantity().places();
    routings =
        compiled.net().transitions().stream()
            .map(transition -> new TokenRouting(compiled, transition, query.quantity()))
            .toList();
    cancellation = methods.context().service(Cancellation.class);
  }

  /** The distribution of the quantity of a query, which is a response time. */
  public static PhaseType responseTime(
      FiringGraph graph, CompiledNet compiled, Query query, ChainMethods methods) {
    return new TaggedToken(graph, compiled, query, methods).distribution();
  }

  private PhaseType distribution() {
    chain.addState(true);
    chain.addState(true);
    StateVector arrivals = addArrivals();
    for (int i = 0; i < positions.size(); i++) {
      cancellation.check();
      FiringGraph.requireRoom(positions.size(), i);
      addFirings(SOURCE + 1 + i, positions.get(i));
    }
    chain.eliminate(LEFT, cancellation);
    return PhaseType.ofExit(
        chain.chain(), chain.entry(SOURCE, arrivals), state -> state != LEFT, methods);
  }

  /**
   * Adds the jumps from the source, and returns the share of the arrivals that each node causes.
   */
  private StateVector addArrivals() {
    StateVector visits = visits();
    double[] tokenRates = new double[graph.size()];
    forEachArrival(visits, (node, position, rate) -> tokenRates[node] += rate);
    Estimate total = visits.sum(node -> tokenRates[node]);
    if (!(total.value() > 0)) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          query + " is undefined: in the long run no token enters those places from outside",
          "name the places between the request and the answer, and leave out those of the rest of"
              + " the cycle");
    }
    forEachArrival(
        visits,
        (node, position, rate) ->
            chain.addJump(SOURCE, number(position), visits.values()[node] * rate / total.value()));
    StateVector shares = visits.times(node -> tokenRates[node] / total.value());
    return new StateVector(
        shares.values(),
        IntStream.range(0, graph.size())
            .mapToDouble(
                node ->
                    shares.error(node)
                        + (total.relativeError() + 64 * Vectors.ROUNDING) * shares.values()[node])
            .toArray(),
        shares.accuracy());
  }

  @FunctionalInterface
  private interface ArrivalVisitor {
    void visit(int node, Position position, double rate);
  }

  /** Visits each token of each firing that starts stays in the steady state. */
  private void forEachArrival(StateVector visits, ArrivalVisitor visitor) {
    for (int node = 0; node < graph.size(); node++) {
      cancellation.check();
      int[] marking = graph.marking(node);
      for (FiringGraph.Firing firing :
          visits.values()[node] > 0 ? graph.firings(node) : List.<FiringGraph.Firing>of()) {
        TokenRouting routing = routings.get(firing.transition());
        TokenRouting.Move move = routing.touchesTheSet() ? routing.move(marking, 0) : null;
        for (int place = 0; move != null && move.isArrival() && place < places.size(); place++) {
          for (int token = 0; token < move.given(place); token++) {
            visitor.visit(
                node,
                new Position(firing.target(), place, marking[places.get(place).index()] + token),
                firing.rate());
          }
        }
      }
    }
  }

  /**
   * For a tangible node its steady-state probability, and for a vanishing one its visits per time
   * unit. They come from the chain in which a vanishing marking takes a short time too. That
   * changes no flow within a closed class but by a common factor.
   */
  private StateVector visits() {
    double speed =
        IntStream.range(0, graph.tangible())
            .mapToDouble(
                node -> graph.firings(node).stream().mapToDouble(FiringGraph.Firing::rate).sum())
            .reduce(Double.MIN_NORMAL, Math::max);
    Generator slowed =
        SparseGenerator.of(
            graph.size(),
            rates -> {
              for (int node = 0; node < graph.size(); node++) {
                for (FiringGraph.Firing firing : graph.firings(node)) {
                  rates.visit(
                      node,
                      firing.target(),
                      graph.isTangible(node) ? firing.rate() : speed * firing.rate());
                }
              }
            });
    ClassDecomposition classes =
        new ClassDecomposition(slowed, node -> node == graph.initial() ? 1 : 0);
    StateVector limit =
        StateVector.of(
            methods.limit(classes, vector -> Refinement.ofEveryState(vector, methods.aim())));
    double[] whole = limit.grouped(classes.classCount(), classes::classOf).values();
    double[] tangible =
        limit
            .grouped(
                classes.classCount(), node -> graph.isTangible(node) ? classes.classOf(node) : -1)
            .values();
    return limit.times(
        node -> {
          int closed = classes.classOf(node);
          return closed == ClassDecomposition.TRANSIENT || tangible[closed] == 0
              ? 0
              : whole[closed] / tangible[closed] * (graph.isTangible(node) ? 1 : speed);
        });
  }

  private void addFirings(int state, Position position) {
    int[] marking = graph.marking(position.node);
    for (FiringGraph.Firing firing : graph.firings(position.node)) {
      TokenRouting routing = routings.get(firing.transition());
      TokenRouting.Move move = routing.touchesTheSet() ? routing.move(marking, 0) : null;
      int taken = move == null ? 0 : move.taken(position.place);
      Position unmoved = new Position(firing.target(), position.place, position.ahead);
      if (move == null || taken == 0) {
        chain.addJump(state, number(unmoved), firing.rate());
        continue;
      }
      int servers = routing.busyServers(marking);
      double perServer = firing.rate() / servers;
      int serversAhead = Math.min(servers, position.ahead / taken);
      if (serversAhead > 0) {
        chain.addJump(
            state,
            number(new Position(firing.target(), position.place, position.ahead - taken)),
            serversAhead * perServer);
      }
      if (serversAhead < servers) {
        chain.addJump(state, afterService(position, move, marking, firing.target()), perServer);
      }
      if (serversAhead + 1 < servers) {
        chain.addJump(state, number(unmoved), (servers - serversAhead - 1) * perServer);
      }
    }
  }

  private int afterService(Position position, TokenRouting.Move move, int[] marking, int target) {
    int destination = move.destination();
    if (destination < 0) {
      return LEFT;
    }
    int waiting = marking[places.get(destination).index()] - move.taken(destination);
    return number(
        new Position(target, destination, waiting + position.ahead % move.taken(position.place)));
  }

  private int number(Position position) {
    return numbers.computeIfAbsent(
        position,
        each -> {
          positions.add(each);
          return chain.addState(graph.isTangible(each.node));
        });
  }
}
