package dev.spn.solvers.markov.iterative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.solvers.markov.BareContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AndersonAccelerationTest {
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  /** The step whose difference from the one before is to be left out. */
  private static final int SKIPPED = 4;

  /** The residuals are random, since the formula holds for any. */
  @ParameterizedTest
  @CsvSource({"1, false", "2, false", "2, true", "5, false", "5, true"})
  void theCorrectionIsThatOfTheLeastSquaresOverTheLastSteps(int depth, boolean weighted) {
    int size = 2500;
    Random random = new Random(depth);
    double[] weights = weighted ? random.doubles(size, 0, 9).toArray() : new double[size];
    RealVector scales = new ArrayRealVector(weights).mapAdd(1);
    AndersonAcceleration anderson = new AndersonAcceleration(size, 5, new BareContext(2));
    anderson.restart(depth, weighted ? weights : null);
    List<RealVector> residuals = new ArrayList<>();
    List<RealVector> images = new ArrayList<>();
    RealVector x = new ArrayRealVector(size);

    for (int step = 0; step < 12; step++) {
      if (step == SKIPPED) {
        anderson.skipNextDifference();
      }
      RealVector residual = new ArrayRealVector(random.doubles(size, -1, 1).toArray());
      residuals.add(residual.ebeMultiply(scales));
      images.add(x.add(residual));
      RealVector correction =
          new ArrayRealVector(anderson.correction(residual.toArray(), NO_LIMIT));

      RealVector expected = new ArrayRealVector(size);
      if (step > 0 && (depth > 1 || step != SKIPPED)) {
        RealVector coefficients =
            new QRDecomposition(lastChanges(residuals, depth))
                .getSolver()
                .solve(residuals.get(step));
        expected = lastChanges(images, depth).operate(coefficients).mapMultiply(-1);
      }
      assertThat(correction.getLInfDistance(expected)).as("step %d", step).isLessThan(1e-5);
      x = images.get(step).add(correction);
    }
  }

  @Test
  void aRestartForgetsAnOverflow() {
    AndersonAcceleration anderson = new AndersonAcceleration(1, 2, new BareContext(1));
    anderson.correction(new double[] {1}, NO_LIMIT);
    anderson.correction(new double[] {1e300}, NO_LIMIT);
    anderson.restart();

    assertThat(anderson.correction(new double[] {1}, NO_LIMIT)).containsExactly(0);
  }

  private static RealMatrix lastChanges(List<RealVector> vectors, int depth) {
    int last = vectors.size() - 1;
    double[][] changes =
        IntStream.rangeClosed(Math.max(1, last - depth + 1), last)
            .filter(step -> step != SKIPPED)
            .mapToObj(step -> vectors.get(step).subtract(vectors.get(step - 1)).toArray())
            .toArray(double[][]::new);
    return new Array2DRowRealMatrix(changes).transpose();
  }

  /** Steps of g(x) = x + (1 - x) * pace, whose plain iteration would take thousands. */
  private static void iterate(AndersonAcceleration anderson, double[] x, double limit, int steps) {
    double[] paces = {0.5, 0.05, 0.005};
    for (int step = 0; step < steps; step++) {
      double[] residual = new double[x.length];
      Arrays.setAll(residual, i -> (1 - x[i]) * paces[i]);
      double[] correction = anderson.correction(residual, limit);
      assertThat(Arrays.stream(correction).map(Math::abs).max().orElseThrow())
          .isLessThanOrEqualTo(limit * (1 + 1e-6));
      Arrays.setAll(x, i -> x[i] + residual[i] + correction[i]);
    }
  }

  @Test
  void aLinearMapIsSolvedToDoublePrecisionThoughTheHistoryHasSingle() {
    double[] x = new double[3];

    iterate(new AndersonAcceleration(3, 12, new BareContext(1)), x, NO_LIMIT, 15);

    assertThat(x).containsExactly(new double[] {1, 1, 1}, within(1e-13));
  }

  @Test
  void aLimitedCorrectionStillLeadsToTheFixedPoint() {
    double[] x = new double[3];

    iterate(new AndersonAcceleration(3, 12, new BareContext(1)), x, 0.2, 20);

    assertThat(x).containsExactly(new double[] {1, 1, 1}, within(1e-12));
  }
}
