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
import dev.spn.report.drawing.Declaration;
import dev.spn.report.drawing.Loads;
import dev.spn.report.drawing.NetDrawing;
import dev.spn.report.drawing.ReachabilityDrawing;
import dev.spn.report.figure.Picture;
import dev.spn.report.figure.Text;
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
  private static final int MOST_LOADED_NODES = 3000;
  private static final int MOST_STATES = 40;
  private static final int MOST_ARROWS = 120;
  private static final double LOAD_TOLERANCE = 1e-5;

  private final Subject subject;
  private final Net net;
  private final Results results;

  NetSections(Subject subject, Net net, Results results) {
    this.subject = subject;
    this.net = net;
    this.results = results;
  }

  Section net() {
    Section section = new Section("Net");
    section.paragraph(String.join(", ", NetDrawing.summary(net)) + ".");
    Optional<String> tooLarge = NetDrawing.whyNot(net, subject.options);
    tooLarge.ifPresent(why -> section.note("Note: " + why + "."));
    tooLarge.ifPresent(subject.context::warn);
    Optional<Results> found = loads(section);
    Optional<Loads> loads = found.map(Loads::of);
    if (tooLarge.isEmpty()) {
      section.figure(
          NetDrawing.of(subject.model, net, loads.orElse(null)), caption(loads.isPresent()));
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
            Subject.news(results, known.warnings())
                .limit(3)
                .forEach(warning -> section.key("About these loads: " + warning + ".")));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        loads.isEmpty()
            ? List.of("transition", "timing")
            : List.of("transition", "throughput", "timing"));
    for (Transition transition : net.transitions()) {
      List<String> row = new ArrayList<>(List.of(transition.name()));
      loads.ifPresent(known -> row.add(Text.figure(known.throughputs().get(transition.index()))));
      row.add(String.join(" ", Declaration.clauses(transition)));
      rows.add(row);
    }
    section.table(rows, "transitions");
    return section;
  }

  private Optional<Results> loads(Section section) {
    if (results.net().measures().isEmpty()) {
      return Optional.of(results);
    }
    if (net.places().size() + net.transitions().size() > MOST_LOADED_NODES) {
      return Optional.empty();
    }
    // The user's solver was chosen for other measures, and may not take these.
    boolean keepsSolver =
        subject
            .options
            .solver()
            .filter(name -> results.states().isEmpty() && results.firings().isEmpty())
            .isPresent();
    Options options =
        subject
            .limited()
            .solver(keepsSolver ? subject.options.solver().orElseThrow() : "auto")
            .tolerance(LOAD_TOLERANCE)
            .precision(0.05)
            .build();
    return Subject.attempt(
        section,
        "The long-run loads are not shown",
        () -> subject.studies.solve(subject.model.only(), options));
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
    Subject.attempt(
            section,
            "The net was not checked",
            () -> subject.studies.analyse("check", subject.model, subject.limited().build()))
        .ifPresent(findings -> addFindings(section, findings));
    return section;
  }

  private void addFindings(Section section, Findings findings) {
    CheckSummary summary = new CheckSummary(findings.facts());
    Subject.news(results, findings.warnings()).forEach(warning -> section.note("Note: " + warning));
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

  /** Only for a small net. */
  Optional<Section> reachability() {
    return Subject.ifPossible(
            () ->
                subject.studies.stateSpace(
                    subject.model, subject.limited().maxStates(MOST_STATES).build()))
        .flatMap(this::reachability);
  }

  private Optional<Section> reachability(StateSpace space) {
    ReachabilityDrawing drawing = new ReachabilityDrawing(space);
    if (drawing.arrows() > MOST_ARROWS) {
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
        row.add(1, Text.figure(probabilities.get(state)));
      }
      rows.add(row);
    }
    section.table(rows, "states");
    return Optional.of(section);
  }

  private List<Estimate> probabilities(StateSpace space) {
    Options options = subject.limited().solver("auto").probabilities(true).build();
    return results.firings().isPresent() && subject.options.solver().isEmpty()
        ? List.of()
        : Subject.ifPossible(() -> subject.studies.solve(subject.model.only(), options))
            .filter(found -> found.firings().isEmpty())
            .flatMap(Results::probabilities)
            .filter(found -> found.size() == space.size())
            .map(found -> IntStream.range(0, found.size()).mapToObj(found::probability).toList())
            .orElse(List.of());
  }
}
