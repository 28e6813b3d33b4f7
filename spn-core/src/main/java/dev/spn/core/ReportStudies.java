package dev.spn.core;

import dev.spn.api.link.Reporter;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.result.Findings;
import dev.spn.api.result.Results;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.StateSpace;
import java.util.List;
import java.util.Map;

/** Answers a report's questions as the commands would, so that its numbers are theirs. */
record ReportStudies(Spn spn) implements Reporter.Studies {
  @Override
  public String version() {
    return Spn.version();
  }

  @Override
  public Net net(Model model, Options options) {
    return spn.study(model, options).net();
  }

  @Override
  public Results solve(Model model, Options options) {
    return spn.solve(model, options);
  }

  @Override
  public List<SweepPoint> sweep(Model model, Map<String, List<Double>> grid, Options options) {
    return spn.sweep(model, grid, options);
  }

  @Override
  public Sensitivities sensitivities(Model model, Options options) {
    return spn.study(model, options).sensitivities();
  }

  @Override
  public Findings analyse(String name, Model model, Options options) {
    return spn.study(model, options).analyse(name);
  }

  @Override
  public StateSpace stateSpace(Model model, Options options) {
    return spn.study(model, options).stateSpace();
  }
}
