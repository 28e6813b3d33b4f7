import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.plugin.Solver;
import dev.spn.core.distribution.StandardDistribution;
import dev.spn.core.language.SpnExporter;
import dev.spn.core.language.SpnImporter;
import dev.spn.core.policy.StandardPolicy;

/** The entry point, plugin discovery, the {@code .spn} language and the net compiler. */
@SuppressWarnings("module") // The command line is built after this module.
module dev.spn.core {
  requires transitive dev.spn.api;
  requires transitive com.google.guice;
  // Guice is an automatic module, which cannot ask for the named ones that it needs.
  requires com.google.common;
  requires jakarta.inject;
  requires commons.math3;
  requires org.apache.commons.rng.api;
  requires org.apache.commons.rng.sampling;

  exports dev.spn.core;
  exports dev.spn.core.file to
      dev.spn.cli;

  uses Analysis;
  uses Distribution;
  uses Exporter;
  uses FiringPolicy;
  uses Importer;
  uses ServiceProvider;
  uses Solver;

  provides Importer with
      SpnImporter;
  provides Exporter with
      SpnExporter;
  provides Distribution with
      StandardDistribution.Exponential,
      StandardDistribution.Deterministic,
      StandardDistribution.Uniform,
      StandardDistribution.Normal,
      StandardDistribution.Weibull,
      StandardDistribution.Lognormal,
      StandardDistribution.Erlang,
      StandardDistribution.Gamma,
      StandardDistribution.Empirical,
      StandardDistribution.Expolynomial;
  provides FiringPolicy with
      StandardPolicy.RepeatDifferent,
      StandardPolicy.Resume,
      StandardPolicy.RepeatIdentical,
      StandardPolicy.Resample;
}
