import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.cpn.CspnExporter;
import dev.spn.cpn.CutSetAnalysis;
import dev.spn.cpn.psa.OpenPsaExporter;
import dev.spn.cpn.psa.OpenPsaImporter;
import dev.spn.cpn.rbd.RbdImporter;
import dev.spn.cpn.unfolding.Unfolding;

/**
 * Coloured nets, block diagrams and fault trees. All is reached as plugins, so nothing is exported.
 */
module dev.spn.cpn {
  requires dev.spn.api;

  provides Analysis with
      CutSetAnalysis;
  provides Exporter with
      CspnExporter,
      OpenPsaExporter;
  provides Importer with
      RbdImporter,
      OpenPsaImporter;
  provides ServiceProvider with
      Unfolding.Provider;
}
