package dev.spn.solvers.statespace.symbolic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The FORCE heuristic for the variable order of a decision diagram (Aloul, Markov and Sakallah,
 * GLSVLSI 2003). Each round moves every place to the mean centre of the transitions that touch it,
 * in time linear in the arcs, and then sorts the places.
 */
final class ForceOrdering {
  private static final int ROUNDS = 30;

  private ForceOrdering() {}

  /**
   * The level of each place, in the order found in which the groups span the fewest levels.
   *
   * @param groups for each transition, its places, of which there is at least one
   */
  static int[] levels(int places, List<int[]> groups) {
    int[] levels = IntStream.range(0, places).toArray();
    int[] best = levels;
    for (int round = 0; round < ROUNDS; round++) {
      double[] sumOfCentres = new double[places];
      int[] degrees = new int[places];
      for (int[] group : groups) {
        double centre = range(levels, group).getAverage();
        for (int place : group) {
          sumOfCentres[place] += centre;
          degrees[place]++;
        }
      }
      List<Integer> order = new ArrayList<>(IntStream.range(0, places).boxed().toList());
      order.sort(
          Comparator.comparingDouble(place -> sumOfCentres[place] / Math.max(1, degrees[place])));
      levels = new int[places];
      for (int level = 0; level < places; level++) {
        levels[order.get(level)] = level;
      }
      best = span(levels, groups) < span(best, groups) ? levels : best;
    }
    return best;
  }

  /** The least, greatest and mean level of some places. */
  static IntSummaryStatistics range(int[] levels, int[] places) {
    return Arrays.stream(places).map(place -> levels[place]).summaryStatistics();
  }

  private static long span(int[] levels, List<int[]> groups) {
    return groups.stream()
        .map(group -> range(levels, group))
        .mapToLong(range -> range.getMax() - range.getMin())
        .sum();
  }
}
