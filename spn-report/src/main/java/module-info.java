import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.report.ReportService;
import dev.spn.report.SvgExporter;

/** Net drawings, charts and the HTML report. All is reached as plugins, so nothing is exported. */
module dev.spn.report {
  requires dev.spn.api;
  requires org.eclipse.elk.alg.layered;
  requires org.eclipse.elk.core;
  requires org.eclipse.elk.graph;
  requires org.eclipse.emf.common;
  requires org.eclipse.emf.ecore;
  // ELK is made of automatic modules, which cannot ask for the named ones that they need.
  requires com.google.common;

  provides Exporter with
      SvgExporter;
  provides ServiceProvider with
      ReportService.Provider;
}
