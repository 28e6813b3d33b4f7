package dev.spn.solvers.regenerative;

import dev.spn.solvers.markov.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Anderson acceleration (Journal of the ACM 12, 1965) of a map on the logarithms of rates. It looks
 * only at the components that are marked as known; the others take the plain step.
 */
final class Mixing {
  private static final int DEPTH = 12;

  /** Farther than this from the plain step, the map is not linear enough. */
  private static final double LONGEST_LEAP = 1;

  private final List<double[]> residualSteps = new ArrayList<>();
  private final List<double[]> imageSteps = new ArrayList<>();
  private double[] lastResidual = new double[0];
  private double[] lastImage = new double[0];
  private BitSet lastKnown = new BitSet();

  /** The next step is that of another map, though one with the same slopes. */
  void skip() {
    lastImage = new double[0];
  }

  void forget() {
    skip();
    residualSteps.clear();
    imageSteps.clear();
  }

  /** The point to try next, less the image. The residual is 0 where it is not known. */
  double[] leap(double[] image, double[] residual, BitSet known) {
    if (!known.equals(lastKnown)) {
      forget();
    }
    if (lastImage.length > 0) {
      remember(residualSteps, residual, lastResidual);
      remember(imageSteps, image, lastImage);
    }
    lastImage = image;
    lastResidual = residual;
    lastKnown = known;
    double[] leap = new double[image.length];
    double[] shares = residualSteps.isEmpty() ? new double[0] : leastSquares(residual);
    for (int i = 0; i < shares.length; i++) {
      Vectors.addMultiple(leap, -shares[i], imageSteps.get(i));
    }
    for (int i = known.nextClearBit(0); i < leap.length; i = known.nextClearBit(i + 1)) {
      leap[i] = 0;
    }
    Vectors.scale(
        leap,
        Math.min(
            1,
            LONGEST_LEAP
                / Math.max(Double.MIN_NORMAL, Math.max(Vectors.most(leap), -Vectors.least(leap)))));
    return leap;
  }

  private static void remember(List<double[]> steps, double[] now, double[] before) {
    double[] step = now.clone();
    Vectors.addMultiple(step, -1, before);
    steps.add(step);
    if (steps.size() > DEPTH) {
      steps.remove(0);
    }
  }

  private double[] leastSquares(double[] residual) {
    int count = residualSteps.size();
    double[] lengths =
        residualSteps.stream()
            .mapToDouble(step -> Math.sqrt(Vectors.dot(step, step)) + 1e-100)
            .toArray();
    RealMatrix products = new Array2DRowRealMatrix(count, count);
    double[] right = new double[count];
    for (int i = 0; i < count; i++) {
      right[i] = Vectors.dot(residualSteps.get(i), residual) / lengths[i];
      for (int j = 0; j <= i; j++) {
        double product =
            Vectors.dot(residualSteps.get(i), residualSteps.get(j)) / lengths[i] / lengths[j];
        products.setEntry(i, j, product + (i == j ? 1e-12 : 0));
        products.setEntry(j, i, products.getEntry(i, j));
      }
    }
    double[] shares =
        new SingularValueDecomposition(products)
            .getSolver()
            .solve(new ArrayRealVector(right))
            .toArray();
    Arrays.setAll(shares, i -> shares[i] / lengths[i]);
    return shares;
  }
}
