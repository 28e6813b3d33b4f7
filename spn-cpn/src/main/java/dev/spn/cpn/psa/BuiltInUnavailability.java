package dev.spn.cpn.psa;

import dev.spn.api.source.ModelException;
import dev.spn.api.source.XmlElement;
import java.util.stream.DoubleStream;

/**
 * The built-in unavailability formulas of Open-PSA: exponential, GLM, Weibull and periodic test.
 * The mission time is the last argument of each.
 */
final class BuiltInUnavailability {
  private BuiltInUnavailability() {}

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
          periodicTest(
              arguments[0], Double.POSITIVE_INFINITY, arguments[1], arguments[2], arguments[3]);
      case "periodic-test/5" ->
          periodicTest(arguments[0], arguments[1], arguments[2], arguments[3], arguments[4]);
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

  /**
   * The GLM formula: a repairable unit that starts failed with the probability {@code onDemand}.
   */
  private static double repairable(double onDemand, double failure, double repair, double time) {
    double total = failure + repair;
    return total == 0
        ? onDemand
        : onDemand * Math.exp(-total * time) + failure / total * failed(total * time);
  }

  /**
   * A periodically tested unit: a failure is found at the next test, and then repaired. At the
   * instant of a test, that test has not yet happened.
   */
  private static double periodicTest(
      double failure, double repair, double interval, double firstTest, double time) {
    if (time <= firstTest) {
      return failed(failure * time);
    }
    // A time within rounding of a test counts as just before it.
    double periods = Math.max(0, Math.ceil((time * (1 - 1e-14) - firstTest) / interval) - 1);
    double since = time - firstTest - periods * interval;
    double carried = excessUnavailability(failure, repair, interval);
    double kept = Math.pow(carried, periods);
    double atTest =
        failed(failure * firstTest) * kept
            + failed(failure * interval) * (carried == 1 ? periods : (1 - kept) / (1 - carried));
    return failed(failure * since) + atTest * excessUnavailability(failure, repair, since);
  }

  /**
   * How much higher the unavailability is, some time after a test, if that test found the unit
   * failed than if it did not.
   */
  private static double excessUnavailability(double failure, double repair, double time) {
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
