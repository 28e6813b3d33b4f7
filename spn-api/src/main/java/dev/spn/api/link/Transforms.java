package dev.spn.api.link;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.service.Service;

/** Laplace transforms of the measures of a Markovian net. */
@Service("dev.spn:spn-solvers")
@FunctionalInterface
public interface Transforms {
  /**
   * R*(s), the integral of exp(-st) R(t) over all t, for the {@code up} of a query. R*(0) is the
   * MTTF.
   */
  Estimate reliability(Net net, Query query, double s);
}
