/** Models, nets, measures and results, and the interfaces through which all other modules meet. */
@SuppressWarnings("module") // The modules that it names are built after this one.
module dev.spn.api {
  requires transitive org.jspecify;
  requires java.xml;

  exports dev.spn.api.diagram;
  exports dev.spn.api.estimate;
  exports dev.spn.api.formula;
  exports dev.spn.api.link to
      dev.spn.core,
      dev.spn.report,
      dev.spn.sim,
      dev.spn.solvers;
  exports dev.spn.api.net;
  exports dev.spn.api.plugin;
  exports dev.spn.api.report;
  exports dev.spn.api.result;
  exports dev.spn.api.service;
  exports dev.spn.api.source;
  exports dev.spn.api.statespace;
  exports dev.spn.api.text to
      dev.spn.cli,
      dev.spn.core,
      dev.spn.cpn,
      dev.spn.pnml,
      dev.spn.report,
      dev.spn.sim,
      dev.spn.solvers;

  uses javax.xml.stream.XMLInputFactory;
}
