package dev.spn.report.page;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.result.Findings;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.StateSpace;
import dev.spn.api.text.CheckSummary;
import dev.spn.report.chart.BarChart;
import dev.spn.report.drawing.NetDrawing;
import dev.spn.report.drawing.ReachabilityDrawing;
import dev.spn.report.drawing.SteadyStateLoads;
import dev.spn.report.drawing.TransitionClauses;
import dev.spn.report.figure.Picture;
import dev.spn.report.figure.TextLine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The net with its loads, what {@code check} found, and the reachability graph. */
final class NetSections {
  private static final int MAX_LOADED_NODES = 3000;
  private static final int MAX_STATES = 40;
  private static final int MAX_ARROWS = 120;
  private static final double LOAD_TOLERANCE = 1e-5;

  private final ReportedModel reported;
  private final Net net;
  private final Results results;

  NetSections(ReportedModel reported, Net net, Results results) {
    this.reported = reported;
    this.net = net;
    this.results = results;
  }

  Section net() {
    Section section = new Section("Net");
    section.paragraph(String.join(", ", NetDrawing.summary(net)) + ".");
    Optional<String> tooLarge = NetDrawing.whyNot(net, reported.options);
    tooLarge.ifPresent(why -> section.note("Note: " + why + "."));
    tooLarge.ifPresent(reported.context::warn);
    Optional<Results> found = loads(section);
    Optional<SteadyStateLoads> loads = found.map(SteadyStateLoads::of);
    if (tooLarge.isEmpty()) {
      section.figure(
          NetDrawing.of(reported.model, net, loads.orElse(null)), caption(loads.isPresent()));
    } else {
      loads.ifPresent(
          known ->
              section.charts(
                  List.of(
                      largest(
                          "Most tokens, on average",
                          i -> net.places().get(i).name(),
                          known.tokens()),
                      largest(
                          "Highest throughput",
                          i -> net.transitions().get(i).name(),
                          known.throughputs()))));
    }
    found.ifPresent(
        known ->
            ReportedModel.newWarnings(results, known.warnings())
                .limit(3)
                .forEach(warning -> section.key("About these loads: " + warning + ".")));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        loads.isEmpty()
            ? List.of("transition", "timing")
            : List.of("transition", "throughput", "timing"));
    for (Transition transition : net.transitions()) {
      List<String> row = new ArrayList<>(List.of(transition.name()));
      loads.ifPresent(
          known -> row.add(TextLine.figure(known.throughputs().get(transition.index()))));
      row.add(String.join(" ", TransitionClauses.clauses(transition)));
      rows.add(row);
    }
    section.table(rows, "transitions");
    return section;
  }

  private Optional<Results> loads(Section section) {
    if (results.net().measures().isEmpty()) {
      return Optional.of(results);
    }
    if (net.places().size() + net.transitions().size() > MAX_LOADED_NODES) {
      return Optional.empty();
    }
    // The user's solver was chosen for other measures, and may not take these.
    boolean keepsSolver =
        reported
            .options
            .solver()
            .filter(name -> results.states().isEmpty() && results.firings().isEmpty())
            .isPresent();
    Options options =
        reported
            .limited()
            .solver(keepsSolver ? reported.options.solver().orElseThrow() : "auto")
            .tolerance(LOAD_TOLERANCE)
            .precision(0.05)
            .build();
    return ReportedModel.attempt(
        section,
        "The long-run loads are not shown",
        () -> reported.studies.solve(reported.model.only(), options));
  }

  private String caption(boolean hasLoads) {
    boolean inhibits = net.transitions().stream().anyMatch(each -> !each.inhibitors().isEmpty());
    return "Places hold their initial tokens. "
        + (hasLoads
            ? "Their shade and their red number are the long-run mean of their tokens, and a"
                + " transition's blue number is its throughput. "
            : "")
        + "A white box is an exponential transition"
        + (net.transitions().stream()
                .flatMap(each -> each.delay().stream())
                .allMatch(delay -> delay.distribution().equals("exp"))
            ? ""
            : ", a grey one has another delay")
        + (net.transitions().stream().anyMatch(Transition::isImmediate)
            ? ", and a thin bar is an immediate one."
            : ".")
        + (inhibits ? " An arc that ends in a circle inhibits." : "");
  }

  private static Picture largest(String title, IntFunction<String> names, List<Estimate> values) {
    Map<String, Estimate> rows = new LinkedHashMap<>();
    IntStream.range(0, values.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -values.get(i).value()))
        .limit(12)
        .forEach(i -> rows.put(names.apply(i), values.get(i)));
    return BarChart.ranked(title, rows);
  }

  Section check() {
    Section section = new Section("Check");
    ReportedModel.attempt(
            section,
            "The net was not checked",
            () -> reported.studies.analyse("check", reported.model, reported.limited().build()))
        .ifPresent(findings -> addFindings(section, findings));
    return section;
  }

  private void addFindings(Section section, Findings findings) {
    CheckSummary summary = new CheckSummary(findings.facts());
    ReportedModel.newWarnings(results, findings.warnings())
        .forEach(warning -> section.note("Note: " + warning));
    section.table(List.of(), summary.verdicts().stream().map(Section::row).toList(), "verdicts");
    List<String> bounds = new ArrayList<>();
    summary.bounds().forEach((place, bound) -> bounds.add(Names.show(place) + ": " + bound));
    section.heading("Most tokens in each place");
    section.list(
        bounds.size() > 200
            ? Stream.concat(
                    bounds.stream().limit(200), Stream.of(CheckSummary.more(bounds.size() - 200)))
                .toList()
            : bounds);
    if (summary.lacksBounds()) {
      section.paragraph("A place that is not listed has an unknown bound.");
    }
    for (List<String> lines : summary.invariants()) {
      section.heading(Character.toUpperCase(lines.get(0).charAt(0)) + lines.get(0).substring(1));
      section.list(lines.subList(1, lines.size()));
    }
  }

  /** The reachability graph; empty unless it is small. */
  Optional<Section> reachability() {
    return ReportedModel.ifPossible(
            () ->
                reported.studies.stateSpace(
                    reported.model, reported.limited().maxStates(MAX_STATES).build()))
        .flatMap(this::reachability);
  }

  private Optional<Section> reachability(StateSpace space) {
    ReachabilityDrawing drawing = new ReachabilityDrawing(space);
    if (drawing.arrows() > MAX_ARROWS) {
      return Optional.empty();
    }
    List<Estimate> probabilities = probabilities(space);
    Section section = new Section("Reachability graph");
    section.figure(
        drawing.draw(probabilities),
        "The tangible markings, and the timed firings that change them. The net starts at a double"
            + " ring. "
            + (probabilities.isEmpty() ? "" : "The shade is the long-run probability. ")
            + drawing.key());
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        probabilities.isEmpty()
            ? List.of("state", "marking")
            : List.of("state", "probability", "marking"));
    for (int state = 0; state < space.size(); state++) {
      List<String> row =
          new ArrayList<>(
              List.of(Integer.toString(state), space.net().describe(space.marking(state))));
      if (!probabilities.isEmpty()) {
        row.add(1, TextLine.figure(probabilities.get(state)));
      }
      rows.add(row);
    }
    section.table(rows, "states");
    return Optional.of(section);
  }

  private List<Estimate> probabilities(StateSpace space) {
    Options options = reported.limited().solver("auto").probabilities(true).build();
    return results.firings().isPresent() && reported.options.solver().isEmpty()
        ? List.of()
        : ReportedModel.ifPossible(() -> reported.studies.solve(reported.model.only(), options))
            .filter(found -> found.firings().isEmpty())
            .flatMap(Results::probabilities)
            .filter(found -> found.size() == space.size())
            .map(found -> IntStream.range(0, found.size()).mapToObj(found::probability).toList())
            .orElse(List.of());
  }
}
