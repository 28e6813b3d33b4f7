package dev.spn.solvers.markov.lu;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.gth.Envelope;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.runtime.Memory;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;

/**
 * Solves x(sI - Q) = b by sparse LU factorization and iterative refinement. A diagonal that is
 * rounded loses the slow rates of a stiff chain. So the residual is summed from the flows, in twice
 * the precision, and refinement puts back what was lost, or shows that it cannot.
 *
 * <p>For a complex s, vectors hold each state's real and imaginary part side by side.
 */
public final class IterativeRefinement {

  /** The cost of one operation of the factorization, on the scale of the bids. */
  public static final double COST = 12;

  private static final int NONE = -1;
  private static final int MAX_ROUNDS = 60;
  private static final double UNDERFLOW = 1e-280;

  private final Generator chain;
  private final double real;
  private final double imaginary;
  private final int pinned;

  /** The numbers for each state: 1 if they are real, and 2 if they are complex. */
  private final int parts;

  private final Cancellation cancellation;
  private final GilbertPeierlsLu lu;
  private double[] correction = new double[0];

  private IterativeRefinement(
      Generator chain,
      double real,
      double imaginary,
      int parts,
      int pinned,
      Cancellation cancellation) {
    this.cancellation = cancellation;
    this.chain = chain;
    this.real = real;
    this.imaginary = imaginary;
    this.parts = parts;
    this.pinned = pinned;
    Memory.require(
        4 * parts * parts * new Envelope(chain).bytes(),
        "factoring " + chain.size() + " states",
        AnalysisException.Reason.METHOD_FAILED);
    lu = new GilbertPeierlsLu(transposedMatrix(), cancellation);
  }

  /** For a complex s. */
  public static IterativeRefinement shifted(
      Generator chain, double real, double imaginary, Cancellation cancellation) {
    return new IterativeRefinement(chain, real, imaginary, 2, NONE, cancellation);
  }

  /** For s = 0, with the equation of one state replaced by x = b. */
  static IterativeRefinement pinned(Generator chain, int state, Cancellation cancellation) {
    return new IterativeRefinement(chain, 0, 0, 1, state, cancellation);
  }

  private DMatrixSparseCSC transposedMatrix() {
    int size = parts * chain.size();
    DMatrixSparseTriplet entries = new DMatrixSparseTriplet(size, size, size);
    for (int i = 0; i < size; i++) {
      entries.addItem(i, i, i == pinned ? 1 : real + chain.exitRate(i / parts));
      if (parts == 2) {
        entries.addItem(i, i ^ 1, i % 2 == 0 ? -imaginary : imaginary);
      }
    }
    chain.forEachRate(
        (from, to, rate) -> {
          for (int part = 0; to != pinned && part < parts; part++) {
            entries.addItem(parts * to + part, parts * from + part, -rate);
          }
        });
    DMatrixSparseCSC matrix = DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
    CommonOps_DSCC.duplicatesAdd(matrix, null);
    return matrix;
  }

  /** The solution by the factors alone. */
  double[] solveOnce(double[] b) {
    cancellation.check();
    return lu.solve(b);
  }

  /** The solution, refined for as long as that gains anything. */
  public double[] solve(double[] b) {
    double[] x = new double[b.length];
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      correction = solveOnce(residual(x, b));
      Vectors.addMultiple(x, 1, correction);
      double change = largestRelativeCorrection(x);
      if (!(change > 4 * Vectors.ROUNDING) || (round > 2 && change > before / 2)) {
        break;
      }
      before = change;
    }
    return x;
  }

  /** The last correction of the last solution, which is about the error that is left. */
  public double[] correction() {
    return correction;
  }

  /** The largest relative change that the last correction made to any state. */
  double largestRelativeCorrection(double[] x) {
    double largest = 0;
    for (int i = 0; i < x.length; i++) {
      double size = Math.abs(x[i]) + Math.abs(x[i ^ (parts - 1)]) + UNDERFLOW;
      largest = Math.max(largest, Math.abs(correction[i]) / size);
    }
    return largest;
  }

  private double[] residual(double[] x, double[] b) {
    double[] high = b.clone();
    double[] low = new double[b.length];
    for (int i = 0; parts == 2 && i < b.length; i++) {
      addProduct(high, low, i, -real, x[i]);
      addProduct(high, low, i, i % 2 == 0 ? imaginary : -imaginary, x[i ^ 1]);
    }
    chain.forEachRate(
        (from, to, rate) -> {
          for (int part = 0; part < parts; part++) {
            addProduct(high, low, parts * to + part, rate, x[parts * from + part]);
            addProduct(high, low, parts * from + part, -rate, x[parts * from + part]);
          }
        });
    Vectors.addMultiple(high, 1, low);
    if (pinned != NONE) {
      high[pinned] = b[pinned] - x[pinned];
    }
    return high;
  }

  /**
   * Adds ab to entry i, and its rounding errors to the low part (Ogita, Rump and Oishi, SISC 26,
   * 2005).
   */
  private static void addProduct(double[] high, double[] low, int i, double a, double b) {
    double product = a * b;
    double sum = high[i] + product;
    double added = sum - high[i];
    low[i] += Math.fma(a, b, -product) + ((high[i] - (sum - added)) + (product - added));
    high[i] = sum;
  }

  /** The failure of a system that refinement does not bring to full accuracy. */
  public static AnalysisException illConditioned() {
    return new AnalysisException(
        AnalysisException.Reason.METHOD_FAILED,
        "the chain is too stiff for an LU factorization",
        "leave out --solver, so that a method that never subtracts is chosen");
  }
}
