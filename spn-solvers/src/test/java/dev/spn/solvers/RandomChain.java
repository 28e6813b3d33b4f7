package dev.spn.solvers;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A small, stiff chain as a net with one token, and its measures in decimal arithmetic of many
 * digits. It shares no code with the solvers. Some of its rates are multiples of the parameter a.
 */
final class RandomChain {
  private static final MathContext FINE = new MathContext(600);
  private static final MathContext ROUGH = new MathContext(70);

  /** A discount this small leaves the limit, to far more digits than a double has. */
  private static final BigDecimal ALMOST_ZERO = new BigDecimal("1e-250");

  final int size;
  final double[] reward;
  final double[] up;
  private final double[][] rates;
  private final boolean[][] scaled;
  private final BigDecimal a;

  /** Many measures need the same solutions, of this chain and of those with a slightly other a. */
  private final Map<Boolean, BigDecimal[]> discounted = new HashMap<>();

  private final Map<BigDecimal, RandomChain> neighbours = new HashMap<>();

  RandomChain(Random random, double decades) {
    size = 2 + random.nextInt(6);
    rates = new double[size][size];
    scaled = new boolean[size][size];
    a = BigDecimal.ONE;
    double density = 0.15 + 0.4 * random.nextDouble();
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        if (from != to && (to == from + 1 || random.nextDouble() < density)) {
          rates[from][to] = Math.pow(10, decades * (random.nextDouble() - 0.5));
          scaled[from][to] = to == 1 || random.nextBoolean();
        }
      }
    }
    boolean signed = random.nextInt(4) == 0;
    reward = random.ints(size, signed ? -3 : 0, 3).asDoubleStream().toArray();
    up =
        IntStream.range(0, size)
            .mapToDouble(i -> i == 0 || random.nextInt(4) > 0 ? 1 : 0)
            .toArray();
  }

  private RandomChain(RandomChain other, BigDecimal a) {
    size = other.size;
    reward = other.reward;
    up = other.up;
    rates = other.rates;
    scaled = other.scaled;
    this.a = a;
  }

  /** The derivative by a, which is 1. */
  double derivative(Function<RandomChain, BigDecimal> measure) {
    BigDecimal step = new BigDecimal("1e-15");
    BigDecimal above = measure.apply(neighbour(a.add(step)));
    BigDecimal below = measure.apply(neighbour(a.subtract(step)));
    double slope = above.subtract(below).divide(step.add(step), ROUGH).doubleValue();
    return Math.abs(slope) < 1e-150 ? 0 : slope;
  }

  private RandomChain neighbour(BigDecimal otherA) {
    return neighbours.computeIfAbsent(otherA, key -> new RandomChain(this, otherA));
  }

  BigDecimal steady(double[] values) {
    return dot(discounted(false), values).multiply(ALMOST_ZERO, FINE);
  }

  /** Above 1e200, it stands for infinity. */
  BigDecimal mttf() {
    return dot(discounted(true), up);
  }

  BigDecimal failureFrequency() {
    BigDecimal[] times = discounted(false);
    BigDecimal sum = BigDecimal.ZERO;
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        sum = up[from] > up[to] ? sum.add(times[from].multiply(rate(from, to, false))) : sum;
      }
    }
    return sum.multiply(ALMOST_ZERO, FINE);
  }

  BigDecimal at(double time, double[] values, boolean stopsWhenDown) {
    return dot(exponential(time, stopsWhenDown, size)[0], values);
  }

  BigDecimal accumulated(double time, double[] values) {
    return dot(Arrays.copyOfRange(exponential(time, false, 2 * size)[0], size, 2 * size), values);
  }

  double totalRate() {
    return Arrays.stream(rates).flatMapToDouble(Arrays::stream).sum();
  }

  double[] down() {
    return Arrays.stream(up).map(value -> 1 - value).toArray();
  }

  private BigDecimal rate(int from, int to, boolean stopsWhenDown) {
    BigDecimal rate = new BigDecimal(stopsWhenDown && up[from] == 0 ? 0 : rates[from][to]);
    return scaled[from][to] ? rate.multiply(a) : rate;
  }

  private BigDecimal generator(int from, int to, boolean stopsWhenDown) {
    return from != to
        ? rate(from, to, stopsWhenDown)
        : IntStream.range(0, size)
            .mapToObj(other -> rate(from, other, stopsWhenDown))
            .reduce(BigDecimal.ZERO, BigDecimal::subtract);
  }

  private BigDecimal[] discounted(boolean stopsWhenDown) {
    return discounted.computeIfAbsent(stopsWhenDown, this::solveDiscounted);
  }

  /** The first row of the inverse of sI - Q, by Gauss-Jordan elimination. */
  private BigDecimal[] solveDiscounted(boolean stopsWhenDown) {
    BigDecimal[][] rows = new BigDecimal[size][size + 1];
    for (int to = 0; to < size; to++) {
      for (int from = 0; from < size; from++) {
        rows[to][from] =
            (from == to ? ALMOST_ZERO : BigDecimal.ZERO)
                .subtract(generator(from, to, stopsWhenDown));
      }
      rows[to][size] = to == 0 ? BigDecimal.ONE : BigDecimal.ZERO;
    }
    for (int pivot = 0; pivot < size; pivot++) {
      for (int row = 0; row < size; row++) {
        if (row == pivot || rows[row][pivot].signum() == 0) {
          continue;
        }
        BigDecimal factor = rows[row][pivot].divide(rows[pivot][pivot], FINE);
        for (int column = pivot; column <= size; column++) {
          rows[row][column] =
              rows[row][column].subtract(factor.multiply(rows[pivot][column]), FINE);
        }
      }
    }
    return IntStream.range(0, size)
        .mapToObj(i -> rows[i][size].divide(rows[i][i], FINE))
        .toArray(BigDecimal[]::new);
  }

  /**
   * exp(Qt), and beside it its integral if the width has room for that, by Taylor's series for a
   * very short step, and squaring.
   */
  private BigDecimal[][] exponential(double time, boolean stopsWhenDown, int width) {
    int squarings = 12 + Math.max(0, Math.getExponent(totalRate() * time));
    BigDecimal step = new BigDecimal(Math.scalb(time, -squarings));
    BigDecimal[][] system = new BigDecimal[size][width];
    BigDecimal[][] sum = new BigDecimal[size][width];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < width; j++) {
        system[i][j] =
            j < size
                ? generator(i, j, stopsWhenDown).multiply(step, ROUGH)
                : j == i + size ? step : BigDecimal.ZERO;
        sum[i][j] = i == j ? BigDecimal.ONE : BigDecimal.ZERO;
      }
    }
    BigDecimal[][] term = product(sum, sum);
    for (int k = 1; k < 24; k++) {
      term = product(term, system);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < width; j++) {
          term[i][j] = term[i][j].divide(BigDecimal.valueOf(k), ROUGH);
          sum[i][j] = sum[i][j].add(term[i][j], ROUGH);
        }
      }
    }
    for (int k = 0; k < squarings; k++) {
      BigDecimal[][] square = product(sum, sum);
      for (int i = 0; i < size; i++) {
        for (int j = size; j < width; j++) {
          square[i][j] = square[i][j].add(sum[i][j], ROUGH);
        }
      }
      sum = square;
    }
    return sum;
  }

  /** The square part of one times the other, with what is far below the doubles dropped. */
  private BigDecimal[][] product(BigDecimal[][] left, BigDecimal[][] right) {
    int width = right[0].length;
    BigDecimal[][] product = new BigDecimal[size][width];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < width; j++) {
        BigDecimal sum = BigDecimal.ZERO;
        for (int k = 0; k < size; k++) {
          if (left[i][k].signum() != 0 && right[k][j].signum() != 0) {
            sum = sum.add(left[i][k].multiply(right[k][j]));
          }
        }
        sum = sum.round(ROUGH);
        product[i][j] = sum.scale() > 500 ? BigDecimal.ZERO : sum;
      }
    }
    return product;
  }

  private static BigDecimal dot(BigDecimal[] weights, double[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(i -> weights[i].multiply(new BigDecimal(values[i])))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** The net, with the lets f and up. */
  @Override
  public String toString() {
    StringBuilder text =
        new StringBuilder("param a = 1\nlet f = " + sum(reward) + "\nlet up = " + sum(up) + "\n");
    for (int from = 0; from < size; from++) {
      text.append("place S" + from + " = " + (from == 0 ? 1 : 0) + "\n");
      for (int to = 0; to < size; to++) {
        if (rates[from][to] > 0) {
          text.append("transition t" + from + to + ": S" + from + " -> S" + to)
              .append(" @ exp(" + (scaled[from][to] ? "a * " : "") + rates[from][to] + ")\n");
        }
      }
    }
    return text.toString();
  }

  private String sum(double[] values) {
    return IntStream.range(0, size)
        .mapToObj(i -> values[i] + " * #S" + i)
        .collect(Collectors.joining(" + "));
  }
}
