package dev.spn.cpn.psa;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.ResolvedDiagram;
import dev.spn.cpn.faulttree.DiagramToFaultTree;
import dev.spn.cpn.faulttree.FaultTree;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** Writes the fault tree that a block diagram is equivalent to. */
public final class OpenPsaExporter implements Exporter {
  @Override
  public String name() {
    return "open-psa";
  }

  @Override
  public String description() {
    return "a block diagram's fault tree, in the Open-PSA format";
  }

  @Override
  public List<String> extensions() {
    return List.of("opsa", "xml");
  }

  @Override
  public Map<String, String> options() {
    return Map.of(FaultTree.TIME, "the time of the units' unavailability (the long run)");
  }

  @Override
  public void write(Model model, OutputStream out, Context context) throws IOException {
    DiagramDeclaration declaration =
        model
            .attachment(DiagramDeclaration.class)
            .orElseThrow(
                () ->
                    new ModelException(
                        Location.NONE,
                        "only a block diagram can be written as a fault tree",
                        "give a .rbd file, or choose another format with --to"));
    FaultTree tree =
        DiagramToFaultTree.of(ResolvedDiagram.of(declaration, model), model.net(), context);
    context.warn(
        "a fault tree takes the units as independent, each with a fixed unavailability; the stop"
            + " constraints and the measures are left out");
    out.write(new OpenPsaWriter(tree).write(model.name()).getBytes(StandardCharsets.UTF_8));
  }
}
