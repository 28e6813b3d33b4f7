package dev.spn.report;

import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.service.Context;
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
        "the most places and transitions that are drawn, here and in a report (150)");
  }

  @Override
  public void write(Model model, OutputStream out, Context context) throws IOException {
    Net net = model.net();
    Optional<String> tooLarge = NetDrawing.whyNot(net, context.options());
    tooLarge.ifPresent(context::warn);
    Picture picture =
        tooLarge
            .map(
                why ->
                    Picture.note(
                        net.name(),
                        Stream.concat(
                                NetDrawing.summary(net).stream(), Stream.of("Note: " + why + "."))
                            .toList()))
            .orElseGet(() -> NetDrawing.of(model, net, null));
    out.write(picture.document().getBytes(StandardCharsets.UTF_8));
  }
}
