package dev.spn.cpn.psa;

import dev.spn.api.source.ModelException;
import dev.spn.api.source.XmlElement;
import java.util.stream.DoubleStream;

/** The format's built-in laws of unavailability. The time is the last argument of each. */
final class Laws {
  private Laws() {}

  static double unavailability(XmlElement law, double[] arguments) {
    if (!DoubleStream.of(arguments).allMatch(argument -> argument >= 0)) {
      throw new ModelException(
          law.location(), "an argument of <" + law.name() + "> is negative or no number", "");
    }
    return switch (law.name() + "/" + arguments.length) {
      case "exponential/2" -> failed(arguments[0] * arguments[1]);
      case "GLM/4" -> repairable(arguments[0], arguments[1], arguments[2], arguments[3]);
      case "Weibull/4" ->
          failed(Math.pow(Math.max(0, arguments[3] - arguments[2]) / arguments[0], arguments[1]));
      case "periodic-test/4" ->
          tested(arguments[0], Double.POSITIVE_INFINITY, arguments[1], arguments[2], arguments[3]);
      case "periodic-test/5" ->
          tested(arguments[0], arguments[1], arguments[2], arguments[3], arguments[4]);
      default ->
          throw new ModelException(
              law.location(),
              "<" + law.name() + "> with " + arguments.length + " arguments is not supported",
              "exponential takes 2, GLM and Weibull 4, and periodic-test 4 or 5");
    };
  }

  private static double failed(double hazard) {
    return -Math.expm1(-hazard);
  }

  /** It starts failed with the chance of failing on demand. */
  private static double repairable(double onDemand, double failure, double repair, double time) {
    double total = failure + repair;
    return total == 0
        ? onDemand
        : onDemand * Math.exp(-total * time) + failure / total * failed(total * time);
  }

  /**
   * A failure is found at the next test, and then repaired. At a test's instant, it is yet to be
   * done.
   */
  private static double tested(
      double failure, double repair, double interval, double firstTest, double time) {
    if (time <= firstTest) {
      return failed(failure * time);
    }
    // A time that is a test's but for rounding counts as just before that test.
    double periods = Math.max(0, Math.ceil((time * (1 - 1e-14) - firstTest) / interval) - 1);
    double since = time - firstTest - periods * interval;
    double carried = handicap(failure, repair, interval);
    double kept = Math.pow(carried, periods);
    double atTest =
        failed(failure * firstTest) * kept
            + failed(failure * interval) * (carried == 1 ? periods : (1 - kept) / (1 - carried));
    return failed(failure * since) + atTest * handicap(failure, repair, since);
  }

  /**
   * How much likelier a unit is to be down, some time after a test, if that test found it failed.
   */
  private static double handicap(double failure, double repair, double time) {
    if (Double.isInfinite(repair)) {
      return 0;
    }
    double gap = Math.abs(repair - failure);
    double upAfterRepair =
        repair
            * Math.exp(-Math.min(repair, failure) * time)
            * (gap == 0 ? time : failed(gap * time) / gap);
    return Math.exp(-failure * time) - upAfterRepair;
  }
}
