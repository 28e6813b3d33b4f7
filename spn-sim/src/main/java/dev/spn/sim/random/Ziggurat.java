package dev.spn.sim.random;

/**
 * Exponential numbers by the ziggurat method (Marsaglia and Tsang, Journal of Statistical Software
 * 5, 2000). Most draws cost one multiplication. The JDK's own gives other digits in each version.
 */
final class Ziggurat {
  private static final int LAYERS = 256;

  /** Where the tail starts, such that 256 layers of equal area cover the density. */
  private static final double TAIL = 7.69711747013105;

  /** The right edge of each layer, from the base up. The base is as wide as its area demands. */
  private static final double[] EDGES = new double[LAYERS + 1];

  private static final double[] HEIGHTS = new double[LAYERS + 1];

  static {
    double area = (TAIL + 1) * StrictMath.exp(-TAIL);
    EDGES[0] = TAIL + 1;
    EDGES[1] = TAIL;
    for (int layer = 1; layer < LAYERS; layer++) {
      HEIGHTS[layer] = StrictMath.exp(-EDGES[layer]);
      EDGES[layer + 1] = -StrictMath.log(HEIGHTS[layer] + area / EDGES[layer]);
    }
    EDGES[LAYERS] = 0;
    HEIGHTS[LAYERS] = 1;
  }

  private Ziggurat() {}

  /** An exponentially distributed number of mean 1. It is never 0. */
  static double exponential(RandomStream random) {
    long bits = random.nextLong();
    int layer = (int) bits & (LAYERS - 1);
    double x = ((bits >>> 11) | 1) * 0x1p-53 * EDGES[layer];
    return x < EDGES[layer + 1] ? x : overhang(random, layer, x);
  }

  private static double overhang(RandomStream random, int layer, double x) {
    if (layer == 0) {
      return TAIL + exponential(random);
    }
    double height = HEIGHTS[layer] + random.nextDouble() * (HEIGHTS[layer + 1] - HEIGHTS[layer]);
    return height < StrictMath.exp(-x) ? x : exponential(random);
  }
}
