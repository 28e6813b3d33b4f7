package dev.spn.api.link;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.report.Chart;
import dev.spn.api.report.ReportRequest;
import dev.spn.api.result.Findings;
import dev.spn.api.result.Results;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Options;
import dev.spn.api.service.Service;
import dev.spn.api.statespace.StateSpace;
import java.util.List;
import java.util.Map;

/** Makes the text of reports and plots. What it leaves out goes to the run's warnings. */
@Service("dev.spn:spn-report")
public interface Reporter {
  /**
   * How a report gets its numbers. Only spn-core implements it. Each call is a run with its own
   * time limit.
   */
  interface Studies {
    /** The version of spn. */
    String version();

    /** The model's flat net. */
    Net net(Model model, Options options);

    /** The model's measures. */
    Results solve(Model model, Options options);

    /** The model's measures at each point of a grid. */
    List<SweepPoint> sweep(Model model, Map<String, List<Double>> grid, Options options);

    /** The derivatives of the model's measures by its parameters. */
    Sensitivities sensitivities(Model model, Options options);

    /** What the analysis of this name finds. */
    Findings analyse(String name, Model model, Options options);

    /** The reachability graph. */
    StateSpace stateSpace(Model model, Options options);
  }

  /** An HTML page that needs no other file. */
  String report(Model model, ReportRequest request, Studies studies);

  /** An SVG picture of some measures. */
  String plot(Results results);

  /** An SVG picture of a sweep. */
  String plotSweep(List<SweepPoint> points);

  /** An SVG picture of any lines. */
  String plotCharts(List<Chart> charts);
}
