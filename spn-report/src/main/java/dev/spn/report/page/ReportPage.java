package dev.spn.report.page;

import dev.spn.api.diagram.BlockDiagram;
import dev.spn.api.link.Reporter;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Place;
import dev.spn.api.report.ReportRequest;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Findings;
import dev.spn.api.result.Results;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.text.Phrases;
import dev.spn.report.drawing.NetDrawing;
import dev.spn.report.markup.MarkupElement;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Chooses the sections that suit a model, and makes the page of them. */
public final class ReportPage {
  private final ReportedModel reported;
  private final ReportRequest request;
  private final List<Section> sections = new ArrayList<>();
  private String work = "";

  /** Prepares a report; nothing is solved until {@link #write}. */
  public ReportPage(Model model, ReportRequest request, Reporter.Studies studies, Context context) {
    this.reported = new ReportedModel(model, request.options(), studies, context);
    this.request = request;
  }

  /** Runs the studies, and gives the page's text. */
  public String write() {
    Net net;
    try {
      net = reported.studies.net(reported.model, reported.options);
    } catch (ModelException noNet) {
      addFaultTree(noNet);
      return page(reported.model.boundParameters());
    }
    addNet(net);
    return page(net.parameters());
  }

  /** A model with no net may still be a fault tree. */
  private void addFaultTree(ModelException noNet) {
    Findings findings;
    try {
      findings = StructureSections.analyse(reported);
    } catch (ModelException e) {
      throw e.problems().get(0).location().equals(Location.NONE) ? noNet : e;
    }
    if (!request.grid().isEmpty() || request.crossCheck()) {
      throw noNet;
    }
    findings.warnings().forEach(reported.context::warn);
    Section tree = new Section("Fault tree");
    sections.addAll(List.of(tree, StructureSections.cutSets(findings, tree)));
  }

  private void addNet(Net net) {
    // Read now, so that a bad value fails before the long work.
    NetDrawing.whyNot(net, reported.options);
    List<Section> diagram = BlockDiagram.of(reported.model).map(this::diagram).orElse(List.of());
    if (diagram.isEmpty() && reported.options.pluginOptions().containsKey("time")) {
      throw new ModelException(
          Location.NONE,
          "--time is the time of cut sets, and a net has none",
          "a measure takes its own time, as in -m 'at(#P, 10)'");
    }
    Results results = solve(net);
    results.warnings().forEach(reported.context::warn);
    boolean isLumped =
        !results.net().places().stream()
            .map(Place::name)
            .toList()
            .equals(net.places().stream().map(Place::name).toList());
    work = Phrases.work(results, reported.options) + (isLumped ? ", with like units lumped" : "");
    MeasureSections measures = new MeasureSections(reported, results);
    Optional<Section> sweep =
        request.grid().isEmpty() ? Optional.empty() : Optional.of(measures.sweep(request.grid()));
    SimulationSection simulation =
        results.firings().isPresent() || request.crossCheck()
            ? new SimulationSection(reported, results, request.crossCheck())
            : null;
    sections.add(measures.measures(simulation == null ? null : simulation.crossCheck()));
    sweep.ifPresent(sections::add);
    sections.addAll(diagram);
    NetSections structure = new NetSections(reported, net, results);
    sections.add(structure.net());
    measures.sensitivities().ifPresent(sections::add);
    if (simulation != null) {
      sections.add(simulation.fill());
    }
    sections.add(structure.check());
    structure.reachability().ifPresent(sections::add);
  }

  private Results solve(Net net) {
    try {
      return reported.solve();
    } catch (AnalysisException e) {
      if (request.grid().isEmpty()) {
        throw e;
      }
      throw new AnalysisException(
          e.reason(),
          e.problem(),
          "beside its sweep, a report is for "
              + Phrases.parameters(net.parameters())
              + "; set other values with -p, or use `spn sweep --plot`");
    }
  }

  private List<Section> diagram(BlockDiagram diagram) {
    Section tree = new Section("Fault tree");
    List<Section> parts = new ArrayList<>(List.of(StructureSections.diagram(diagram), tree));
    try {
      parts.add(StructureSections.cutSets(StructureSections.analyse(reported), tree));
    } catch (AnalysisException e) {
      tree.note("There is none: " + e.problem() + ".");
    }
    return parts;
  }

  private String page(List<Parameter> parameters) {
    MarkupElement html = new MarkupElement("html").set("lang", "en");
    MarkupElement head = html.child("head");
    head.child("meta").set("charset", "utf-8");
    head.child("meta")
        .set("name", "viewport")
        .set("content", "width=device-width, initial-scale=1");
    head.child("meta")
        .set("http-equiv", "Content-Security-Policy")
        .set("content", "default-src 'none'; style-src 'unsafe-inline'; img-src data:");
    // Without an icon of its own, a browser asks the server for one.
    head.child("link").set("rel", "icon").set("href", "data:,");
    head.child("title").text(reported.model.name());
    head.add(MarkupElement.style(styleSheet()));
    MarkupElement body = html.child("body");
    MarkupElement header = body.child("header");
    header.child("h1").text(reported.model.name());
    Stream.of(Phrases.parameters(parameters), work)
        .filter(line -> !line.isEmpty())
        .forEach(line -> header.child("p").text(line));
    MarkupElement contents = header.child("nav");
    MarkupElement main = body.child("main");
    for (Section section : sections) {
      contents.child("a").set("href", "#" + section.id()).text(section.title);
      main.add(section.element);
    }
    MarkupElement footer = body.child("footer");
    footer
        .child("p")
        .text(
            "Made by spn "
                + reported.studies.version()
                + (request.command().isEmpty() ? "." : ". To make it again:"));
    if (!request.command().isEmpty()) {
      footer.child("pre").text(request.command());
    }
    return "<!DOCTYPE html>\n" + html;
  }

  private static String styleSheet() {
    try (InputStream in =
        Objects.requireNonNull(ReportPage.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
