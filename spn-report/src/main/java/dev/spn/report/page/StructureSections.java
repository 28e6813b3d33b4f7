package dev.spn.report.page;

import dev.spn.api.diagram.BlockDiagram;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.Findings;
import dev.spn.api.service.Options;
import dev.spn.api.text.CutSetSummary;
import dev.spn.api.text.Phrases;
import dev.spn.report.chart.BarChart;
import dev.spn.report.drawing.BlockDrawing;
import dev.spn.report.drawing.FaultTreeDrawing;
import dev.spn.report.figure.Picture;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A block diagram, its fault tree, its cut sets and the importance of its units. */
final class StructureSections {
  private static final int MAX_SETS = 60;
  private static final int MAX_BARS = 15;

  private StructureSections() {}

  static Section diagram(BlockDiagram diagram) {
    Section section = new Section("Block diagram");
    Optional<Picture> picture = BlockDrawing.of(diagram);
    if (picture.isPresent()) {
      section.figure(
          picture.get(),
          "Each unit and each dashed block shows its impact factor, the share of the system that it"
              + " stands for; one that stands in several branches shows its largest. A circle gives"
              + " the votes that a block needs, out of all.");
    } else {
      section.note(
          "With "
              + Phrases.counted(diagram.units().size(), "unit")
              + " in "
              + Phrases.counted(diagram.blocks().size(), "block")
              + ", the diagram is too large to draw.");
      section.table(
          List.of("part", "impact"),
          Stream.concat(diagram.blocks().stream(), diagram.units().stream())
              .map(part -> Section.row(List.of(part, diagram.impact(part).toString())))
              .toList(),
          "impact factors");
    }
    return section;
  }

  static Findings analyse(ReportedModel reported) {
    Options.Builder options =
        reported.options.toBuilder()
            .pluginOption("max-sets", Integer.toString(MAX_SETS))
            .pluginOption("max-gates", Integer.toString(FaultTreeDrawing.MAX_NODES));
    reported.options.pluginOptions().forEach(options::pluginOption);
    return reported.studies.analyse("cutsets", reported.model, options.build());
  }

  /** Adds the tree to its section, and gives the section of the cut sets. */
  static Section cutSets(Findings findings, Section tree) {
    if (findings.facts().get("tree") instanceof List<?> nodes) {
      tree.figure(
          FaultTreeDrawing.of(nodes),
          "A gate's event happens when its inputs do: all, any, or so many of them. A circle is a"
              + " basic event, and a triangle stands for a gate that is drawn to its left.");
    } else {
      tree.note(
          "The tree is too large to draw clearly; -O max-gates=N draws one of up to N gates and"
              + " events.");
    }
    Section section = new Section("Cut sets");
    CutSetSummary summary = new CutSetSummary(findings.facts());
    section.paragraph(
        summary.headline()
            + "."
            + (summary.hasMore() ? " These are the smallest; -O max-sets=N lists more." : ""));
    section.list(summary.cutSets().stream().map(set -> "{" + set + "}").toList());
    findings.warnings().forEach(warning -> section.note("Note: " + warning + "."));
    List<List<String>> importance = summary.importance();
    if (!importance.isEmpty()) {
      section.heading("Importance");
      Map<String, Estimate> bars = new LinkedHashMap<>();
      int column = importance.get(0).indexOf("criticality");
      importance.stream()
          .skip(1)
          .limit(MAX_BARS)
          .forEach(
              row -> bars.put(row.get(0), Estimate.exact(Double.parseDouble(row.get(column)))));
      section.charts(
          List.of(
              BarChart.ranked(
                  importance.size() - 1 > MAX_BARS
                      ? "The " + MAX_BARS + " most critical"
                      : "Criticality",
                  bars)));
      section.table(importance, "events");
    }
    return section;
  }
}
