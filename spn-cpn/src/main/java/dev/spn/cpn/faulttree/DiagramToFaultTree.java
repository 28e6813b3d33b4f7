package dev.spn.cpn.faulttree;

import dev.spn.api.net.Net;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.source.Names;
import dev.spn.cpn.diagram.Part;
import dev.spn.cpn.diagram.ResolvedDiagram;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Converts a block diagram to its fault tree: each block becomes the gate that is true when the
 * block is stopped.
 */
public final class DiagramToFaultTree {
  private static final int MAX_GATES = 500_000;

  private DiagramToFaultTree() {}

  /**
   * The tree, with each unit's unavailability as the diagram's flat net has it when nothing stops
   * it.
   */
  public static FaultTree of(ResolvedDiagram diagram, Net net, Context context) {
    Map<Part, Gate> gates = new HashMap<>();
    List<String> events = new ArrayList<>();
    for (Part part : diagram.parts()) {
      if (part.isInSystem() && part.kind == Part.Kind.UNIT) {
        gates.put(part, new Gate(part.name.text(), Gate.Kind.EVENT, events.size(), List.of()));
        events.add(part.name.text());
      } else if (part.isInSystem()) {
        gates.put(
            part,
            stopped(
                    part,
                    part.branches.stream()
                        .map(branch -> Objects.requireNonNull(gates.get(branch.part())))
                        .toList())
                .named(part.name.text()));
      }
    }
    SemiMarkovUnavailability unavailability =
        new SemiMarkovUnavailability(
            context.service(NetCompiler.class).compile(net), FaultTree.time(context));
    List<Double> probabilities = new ArrayList<>();
    List<String> unknown = new ArrayList<>();
    for (String unit : events) {
      context.service(Cancellation.class).check();
      unavailability
          .of(unit)
          .ifPresentOrElse(probabilities::add, () -> unknown.add(Names.spell(unit)));
    }
    if (!unknown.isEmpty()) {
      context.warn(
          "there are no probabilities, since the unavailability of "
              + Names.some(unknown)
              + " on its own is not known: a timing reads the marking, a policy remembers a delay,"
              + " a delay has a very heavy tail, its cycle takes no time, or the time is given and"
              + " the delays are not exponential; `solve` takes these");
    }
    return new FaultTree(
        Objects.requireNonNull(gates.get(diagram.root)),
        events,
        unknown.isEmpty() ? Optional.of(probabilities) : Optional.empty());
  }

  private static Gate stopped(Part block, List<Gate> inputs) {
    List<BigInteger> weights = block.branches.stream().map(Part.Branch::weight).toList();
    BigInteger fatal =
        weights.stream()
            .reduce(BigInteger.ZERO, BigInteger::add)
            .subtract(block.needed)
            .add(BigInteger.ONE);
    if (block.kind != Part.Kind.WEIGHTED) {
      return Gate.atLeast(fatal.intValueExact(), inputs);
    }
    // Dynamic programming from the last branch back: for each weight that the branches so far can
    // lose, the gate for losing at least that much.
    NavigableMap<BigInteger, Gate> losing = new TreeMap<>();
    long made = 0;
    for (int i = inputs.size() - 1; i >= 0; i--) {
      BigInteger weight = weights.get(i);
      Set<BigInteger> sums = new TreeSet<>(losing.keySet());
      Stream.concat(Stream.of(BigInteger.ZERO), losing.keySet().stream())
          .forEach(sum -> sums.add(sum.add(weight).min(fatal)));
      NavigableMap<BigInteger, Gate> longer = new TreeMap<>();
      for (BigInteger sum : sums) {
        List<Gate> ways = new ArrayList<>();
        Map.Entry<BigInteger, Gate> rest = losing.ceilingEntry(sum.subtract(weight));
        if (sum.compareTo(weight) <= 0 || rest != null) {
          ways.add(
              sum.compareTo(weight) <= 0 || rest == null
                  ? inputs.get(i)
                  : Gate.atLeast(2, List.of(inputs.get(i), rest.getValue())));
        }
        Optional.ofNullable(losing.ceilingEntry(sum))
            .ifPresent(without -> ways.add(without.getValue()));
        longer.put(sum, ways.size() == 1 ? ways.get(0) : Gate.atLeast(1, ways));
      }
      losing = longer;
      made += longer.size();
      if (made > MAX_GATES) {
        throw new AnalysisException(
            AnalysisException.Reason.TOO_LARGE,
            "the weights of " + block.name + " need more than 500,000 gates",
            "round them to fewer distinct sums");
      }
    }
    return Objects.requireNonNull(losing.get(fatal));
  }
}
