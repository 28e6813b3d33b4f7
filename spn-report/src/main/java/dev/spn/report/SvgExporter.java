package dev.spn.report;

import dev.spn.api.diagram.BlockDiagram;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.report.drawing.BlockDrawing;
import dev.spn.report.drawing.NetDrawing;
import dev.spn.report.figure.Picture;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Draws the net with its timing. It is a picture, so it takes every net and keeps no measures. */
public final class SvgExporter implements Exporter {
  private static final String DRAW = "draw";

  @Override
  public String name() {
    return "svg";
  }

  @Override
  public String description() {
    return "a drawing of the net";
  }

  @Override
  public List<String> extensions() {
    return List.of("svg");
  }

  @Override
  public Map<String, String> options() {
    return Map.of(
        NetDrawing.MAX_NODES,
        "the most places and transitions that are drawn, here and in a report (150)",
        DRAW,
        "net (the default), or blocks for a block diagram");
  }

  @Override
  public void write(Model model, OutputStream out, Context context) throws IOException {
    out.write(picture(model, context).document().getBytes(StandardCharsets.UTF_8));
  }

  private static Picture picture(Model model, Context context) {
    Optional<BlockDiagram> diagram = BlockDiagram.of(model);
    String wanted = context.options().pluginOptions().getOrDefault(DRAW, "net");
    if (wanted.equals("net")) {
      return net(model, context);
    }
    if (!wanted.equals("blocks")) {
      throw new ModelException(
          Location.NONE, DRAW + " must be net or blocks, but is " + wanted, "");
    }
    if (diagram.isEmpty()) {
      throw new ModelException(
          Location.NONE,
          Names.spell(model.name()) + " has no blocks to draw",
          "give a block diagram (.rbd), or leave out -O " + DRAW);
    }
    return BlockDrawing.of(diagram.get())
        .orElseThrow(
            () ->
                new AnalysisException(
                    AnalysisException.Reason.TOO_LARGE,
                    "the diagram has more than "
                        + BlockDrawing.MAX_PARTS
                        + " parts, which are too many to draw",
                    "`spn report` lists its parts and their impact factors"));
  }

  private static Picture net(Model model, Context context) {
    Net net = model.untimedNet(context::warn).orElseGet(model::net);
    Optional<String> tooLarge = NetDrawing.whyNot(net, context.options());
    tooLarge.ifPresent(context::warn);
    return tooLarge
        .map(
            why ->
                Picture.note(
                    net.name(),
                    Stream.concat(NetDrawing.summary(net).stream(), Stream.of("Note: " + why + "."))
                        .toList()))
        .orElseGet(() -> NetDrawing.of(model, net, null));
  }
}
