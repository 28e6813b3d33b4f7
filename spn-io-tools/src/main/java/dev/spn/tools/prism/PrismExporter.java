package dev.spn.tools.prism;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Writes a Markovian net as a PRISM model, with its immediate transitions eliminated. */
public final class PrismExporter implements Exporter {
  @Override
  public String name() {
    return "prism";
  }

  @Override
  public String description() {
    return "PRISM's language, with a property for each measure";
  }

  @Override
  public List<String> extensions() {
    return List.of("prism", "sm");
  }

  @Override
  public void write(Model model, OutputStream out, Context context) throws IOException {
    out.write(
        new PrismWriter(context.service(NetCompiler.class).compile(model.net()), context)
            .text()
            .getBytes(StandardCharsets.UTF_8));
  }
}
