import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.tools.graph.DotExporter;
import dev.spn.tools.graph.MatrixMarketExporter;
import dev.spn.tools.greatspn.NetDefImporter;
import dev.spn.tools.greatspn.ProjectExporter;
import dev.spn.tools.greatspn.ProjectImporter;
import dev.spn.tools.oris.OrisImporter;
import dev.spn.tools.prism.PrismExporter;
import dev.spn.tools.prism.reading.PrismImporter;
import dev.spn.tools.timenet.TimeNetImporter;

/** The files of other tools, in and out. They are reached as plugins, so nothing is exported. */
module dev.spn.tools {
  requires dev.spn.api;

  provides Importer with
      ProjectImporter,
      NetDefImporter,
      TimeNetImporter,
      OrisImporter,
      PrismImporter;
  provides Exporter with
      ProjectExporter,
      PrismExporter,
      DotExporter,
      MatrixMarketExporter;
}
