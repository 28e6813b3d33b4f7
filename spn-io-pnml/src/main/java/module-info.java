import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.pnml.PnmlExporter;
import dev.spn.pnml.PnmlImporter;

/** PNML in and out. It is reached as plugins, so nothing is exported. */
module dev.spn.pnml {
  requires dev.spn.api;
  requires java.xml;

  provides Importer with
      PnmlImporter;
  provides Exporter with
      PnmlExporter;
}
