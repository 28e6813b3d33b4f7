package dev.spn.api.service;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import java.util.List;

/** Starts sample paths that a caller advances step by step. */
@Service("dev.spn:spn-sim")
@FunctionalInterface
public interface Simulator {
  /** The name of the solver that estimates measures by plain simulation. */
  String SOLVER = "simulation";

  /** A path at time 0, which keeps running values of these measures. */
  Simulation start(Net net, List<Measure> measures);
}
