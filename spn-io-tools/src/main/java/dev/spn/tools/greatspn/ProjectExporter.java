package dev.spn.tools.greatspn;

import dev.spn.api.net.Layout;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Writes a net as a GreatSPN project. */
public final class ProjectExporter implements Exporter {
  @Override
  public String name() {
    return "greatspn";
  }

  @Override
  public String description() {
    return "a GreatSPN project, with its long-run measures";
  }

  @Override
  public List<String> extensions() {
    return List.of("pnpro");
  }

  @Override
  public void write(Model model, OutputStream out, Context context) throws IOException {
    CompiledNet compiled = context.service(NetCompiler.class).compile(model.net());
    Layout layout = model.attachment(Layout.class).orElse(Layout.EMPTY);
    ProjectConstants constants = new ProjectConstants(compiled.net());
    // A first pass finds the parameters that have to be fixed, so that the second names none.
    new ProjectWriter(compiled, layout, constants).text();
    ProjectWriter writer = new ProjectWriter(compiled, layout, constants);
    out.write(writer.text().getBytes(StandardCharsets.UTF_8));
    writer.warn(context);
  }
}
