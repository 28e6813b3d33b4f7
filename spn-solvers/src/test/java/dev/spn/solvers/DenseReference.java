package dev.spn.solvers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The long run of a GSPN by the plainest means, sharing no code with the solvers. It keeps the
 * vanishing markings, squares the dense jump matrix until it is its own limit, and weighs the
 * visits by their durations. It never subtracts, so it is accurate on stiff nets too.
 */
final class DenseReference {
  final List<List<Integer>> markings = new ArrayList<>();
  int vanishing;
  int edges;
  int deadlocks;

  private final RandomGspn net;
  private final List<double[]> chances = new ArrayList<>();
  private final List<Double> durations = new ArrayList<>();
  private double[] visitsPerTime;

  DenseReference(RandomGspn net) {
    this.net = net;
    markings.add(Arrays.stream(net.initial).boxed().toList());
    for (int i = 0; i < markings.size(); i++) {
      expand(markings.get(i));
    }
  }

  private void expand(List<Integer> marking) {
    int priority =
        net.rules.stream()
            .filter(r -> r.immediate() && net.intensity(r, marking) > 0)
            .mapToInt(RandomGspn.Rule::priority)
            .max()
            .orElse(0);
    double[] intensities =
        net.rules.stream()
            .mapToDouble(
                rule ->
                    (rule.immediate() ? rule.priority() : 0) == priority
                        ? net.intensity(rule, marking)
                        : 0)
            .toArray();
    double total = Arrays.stream(intensities).sum();
    vanishing += priority > 0 ? 1 : 0;
    deadlocks += total == 0 ? 1 : 0;
    durations.add(priority > 0 ? 0 : total == 0 ? 1 : 1 / total);
    chances.add(Arrays.stream(intensities).map(value -> value == 0 ? 0 : value / total).toArray());
    for (int t = 0; t < intensities.length; t++) {
      if (intensities[t] > 0) {
        edges += priority > 0 ? 0 : 1;
        List<Integer> next = net.fire(net.rules.get(t), marking);
        if (!markings.contains(next)) {
          markings.add(next);
        }
      }
    }
  }

  /** Finds the limit; false if the net can end in markings where no time passes. */
  boolean solve() {
    int size = markings.size();
    double[][] limit = new double[size][size];
    for (int i = 0; i < size; i++) {
      // Staying put half the time removes any period, and changes no limit.
      limit[i][i] = 1;
      for (int t = 0; t < net.rules.size(); t++) {
        if (chances.get(i)[t] > 0) {
          limit[i][markings.indexOf(net.fire(net.rules.get(t), markings.get(i)))] +=
              chances.get(i)[t];
        }
      }
    }
    double[][] before;
    do {
      before = limit;
      limit = square(limit);
    } while (!isSame(before, limit));
    visitsPerTime = new double[size];
    for (int i = 0; i < size; i++) {
      double[] row = limit[i];
      double timeAVisit =
          IntStream.range(0, size).mapToDouble(j -> row[j] * durations.get(j)).sum();
      if (timeAVisit == 0) {
        return false;
      }
      visitsPerTime[i] = limit[0][i] / timeAVisit;
    }
    return true;
  }

  /** Entry by entry, so a tiny one that is still growing counts. Squaring on would add rounding. */
  private static boolean isSame(double[][] a, double[][] b) {
    return IntStream.range(0, a.length)
        .allMatch(
            i ->
                IntStream.range(0, a.length)
                    .allMatch(j -> Math.abs(a[i][j] - b[i][j]) <= 1e-12 * a[i][j]));
  }

  private static double[][] square(double[][] matrix) {
    for (double[] row : matrix) {
      double sum = Arrays.stream(row).sum();
      Arrays.setAll(row, j -> row[j] / sum);
    }
    double[][] product = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int k = 0; k < matrix.length; k++) {
        for (int j = 0; matrix[i][k] != 0 && j < matrix.length; j++) {
          product[i][j] += matrix[i][k] * matrix[k][j];
        }
      }
    }
    return product;
  }

  /** Whether the net can reach a marking after which none of these transitions fires. */
  boolean canStopForGood(List<Integer> transitions) {
    Set<List<Integer>> leadToFiring = new HashSet<>();
    for (int known = -1; known < leadToFiring.size(); ) {
      known = leadToFiring.size();
      for (int i = 0; i < markings.size(); i++) {
        for (int t = 0; t < net.rules.size(); t++) {
          if (chances.get(i)[t] > 0
              && (transitions.contains(t)
                  || leadToFiring.contains(net.fire(net.rules.get(t), markings.get(i))))) {
            leadToFiring.add(markings.get(i));
          }
        }
      }
    }
    return leadToFiring.size() < markings.size();
  }

  double meanTokens(int place) {
    return IntStream.range(0, markings.size())
        .mapToDouble(i -> visitsPerTime[i] * durations.get(i) * markings.get(i).get(place))
        .sum();
  }

  double throughput(int transition) {
    return IntStream.range(0, markings.size())
        .mapToDouble(i -> visitsPerTime[i] * chances.get(i)[transition])
        .sum();
  }
}
