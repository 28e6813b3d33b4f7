package dev.spn.tools.oris;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Context;
import dev.spn.api.source.Source;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.ModelImport;
import java.util.List;

/** Reads the {@code .xpn} files of the ORIS editor. */
public final class OrisImporter implements Importer {
  @Override
  public String name() {
    return "oris";
  }

  @Override
  public String description() {
    return "stochastic nets of the ORIS editor";
  }

  @Override
  public List<String> extensions() {
    return List.of("xpn");
  }

  @Override
  public boolean recognises(String head) {
    return ModelImport.hasRoot(head, "tpn-editor");
  }

  @Override
  public Model read(Source source, Context context) {
    XmlElement root = XmlElement.read(source, tag -> tag.name().equals("note"));
    XmlElement entities =
        root.child("tpn-entities")
            .orElseThrow(
                () ->
                    ModelImport.fault(
                        root, "the file holds no <tpn-entities>, and so no net of ORIS"));
    ModelImport modelImport = new ModelImport(source.stem(), context);
    return new OrisNetReader(new OrisGraph(entities, modelImport), modelImport).model();
  }
}
