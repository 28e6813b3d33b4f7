package dev.spn.tools.timenet;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Context;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.ModelImport;
import java.util.List;

/** Reads TimeNET's eDSPN files. */
public final class TimeNetImporter implements Importer {
  @Override
  public String name() {
    return "timenet";
  }

  @Override
  public String description() {
    return "TimeNET's XML for the net class eDSPN";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognises(String head) {
    return ModelImport.hasRoot(head, "net") && head.contains("netclass");
  }

  @Override
  public Model read(Source source, Context context) {
    XmlElement root = XmlElement.read(source, tag -> false);
    if (!root.attribute("netclass").equals("eDSPN")) {
      throw ModelImport.fault(
          root,
          "TimeNET's net class "
              + Names.quote(root.attribute("netclass"))
              + " is not read; eDSPN is");
    }
    return new TimeNetReader(root, new ModelImport(source.stem(), context)).model();
  }
}
