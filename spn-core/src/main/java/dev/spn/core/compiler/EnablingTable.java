package dev.spn.core.compiler;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The enabling rule of either the immediate or the timed transitions of a net. Fixed arcs,
 * inhibitors and capacities give each transition a range of tokens for each of its places. The
 * ranges of 64 transitions are tested in one loop with no branch; guards, rates and
 * marking-dependent arcs are evaluated only if a transition that has them passes.
 */
final class EnablingTable {
  private final Row[] rows;
  private final StraightLineProgram program;

  /** Where the ranges of each group of 64 transitions end, in the four arrays that follow. */
  private final int[] groupEnds;

  private final int[] places;
  private final int[] least;
  private final int[] most;
  private final long[] bits;

  /** The tokens that a place must hold, for the transition that has this bit in its group. */
  private record Range(int place, int least, int most, long bit) {}

  /**
   * One transition. Its intensity is the rate of one server, or the weight of an immediate
   * transition; it is NaN for a general delay, and where {@code varying} computes it.
   */
  private static final class Row {
    final int transition;
    final long priority;
    final int servers;
    final double intensity;
    final int[] inputPlaces;
    final int[] inputWeights;
    final @Nullable VaryingParts varying;

    Row(
        Net net,
        Transition source,
        Optional<Expression> intensityOf,
        StraightLineProgram.Builder program) {
      transition = source.index();
      priority = source.isImmediate() ? wholeValue(source.priority()) : 0;
      servers =
          source.isImmediate()
              ? 1
              : (int) Math.min(Integer.MAX_VALUE, wholeValue(source.servers()));
      OptionalDouble fixed =
          intensityOf.isPresent()
              ? intensityOf.get().constantValue()
              : OptionalDouble.of(Double.NaN);
      intensity = servers == 0 ? 0 : fixed.orElse(Double.NaN);
      List<Arc> inputs = new ArrayList<>(source.inputs());
      inputs.removeIf(arc -> arc.fixedWeight().orElse(0) == 0);
      inputPlaces = new int[inputs.size()];
      inputWeights = new int[inputs.size()];
      for (int i = 0; i < inputPlaces.length; i++) {
        inputPlaces[i] = inputs.get(i).place().index();
        inputWeights[i] = inputs.get(i).fixedWeight().orElseThrow();
      }
      VaryingParts parts =
          new VaryingParts(
              net, source, fixed.isPresent() ? Optional.empty() : intensityOf, program);
      varying = parts.isEmpty() || servers == 0 ? null : parts;
    }

    /** The enabling degree by the fixed input arcs. There must be at least one. */
    int degree(int[] marking) {
      int degree = Integer.MAX_VALUE;
      for (int i = 0; i < inputPlaces.length; i++) {
        int tokens = marking[inputPlaces[i]];
        degree = Math.min(degree, inputWeights[i] == 1 ? tokens : tokens / inputWeights[i]);
      }
      return degree;
    }

    double fixedIntensity(int[] marking) {
      return servers <= 1 || inputPlaces.length == 0
          ? intensity
          : intensity * Math.min(servers, degree(marking));
    }
  }

  /**
   * The transitions must be sorted by descending priority.
   *
   * @param intensity gives a transition's rate or weight; empty for a general delay
   */
  EnablingTable(
      Net net, List<Transition> transitions, Function<Transition, Optional<Expression>> intensity) {
    StraightLineProgram.Builder builder = new StraightLineProgram.Builder();
    List<Range> ranges = new ArrayList<>();
    rows = new Row[transitions.size()];
    groupEnds = new int[(rows.length + Long.SIZE - 1) / Long.SIZE];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = new Row(net, transitions.get(i), intensity.apply(transitions.get(i)), builder);
      addRanges(transitions.get(i), 1L << (i % Long.SIZE), ranges);
      groupEnds[i / Long.SIZE] = ranges.size();
    }
    program = builder.build();
    places = new int[ranges.size()];
    least = new int[ranges.size()];
    most = new int[ranges.size()];
    bits = new long[ranges.size()];
    for (int i = 0; i < places.length; i++) {
      places[i] = ranges.get(i).place();
      least[i] = ranges.get(i).least();
      most[i] = ranges.get(i).most();
      bits[i] = ranges.get(i).bit();
    }
  }

  static long wholeValue(Expression constant) {
    return Math.round(constant.constantValue().orElseThrow());
  }

  private static void addRanges(Transition transition, long bit, List<Range> ranges) {
    for (Incidence incidence : transition.incidences()) {
      if (incidence.least() > 0 || incidence.most() < Integer.MAX_VALUE) {
        ranges.add(new Range(incidence.place().index(), incidence.least(), incidence.most(), bit));
      }
    }
  }

  double[] newRegisters() {
    return program.newRegisters();
  }

  /**
   * Writes the enabled transitions of the highest priority with their intensities, and returns
   * their number.
   */
  int enabled(
      int[] marking, double time, double[] registers, int[] transitions, double[] intensities) {
    int count = 0;
    long priority = Long.MIN_VALUE;
    boolean evaluated = false;
    for (int group = 0; group < groupEnds.length; group++) {
      for (long left = candidates(group, marking); left != 0; left &= left - 1) {
        Row row = rows[group * Long.SIZE + Long.numberOfTrailingZeros(left)];
        if (row.priority < priority) {
          return count;
        }
        double intensity;
        VaryingParts varying = row.varying;
        if (varying == null) {
          intensity = row.fixedIntensity(marking);
        } else {
          if (!evaluated) {
            program.run(marking, time, registers);
            evaluated = true;
          }
          int degree =
              varying.degree(
                  marking,
                  registers,
                  row.inputPlaces.length == 0 ? Long.MAX_VALUE : row.degree(marking));
          intensity =
              degree == 0
                  ? 0
                  : varying.intensity(marking, registers, row.intensity)
                      * Math.min(row.servers, degree);
        }
        if (intensity != 0) {
          priority = row.priority;
          transitions[count] = row.transition;
          intensities[count++] = intensity;
        }
      }
    }
    return count;
  }

  /** A bit for each transition of a group whose places are all in range. */
  private long candidates(int group, int[] marking) {
    long blocked = 0;
    for (int i = group == 0 ? 0 : groupEnds[group - 1]; i < groupEnds[group]; i++) {
      int tokens = marking[places[i]];
      blocked |= (long) (((tokens - least[i]) | (most[i] - tokens)) >> 31) & bits[i];
    }
    return ~blocked & (-1L >>> Math.max(0, (group + 1) * Long.SIZE - rows.length));
  }
}
