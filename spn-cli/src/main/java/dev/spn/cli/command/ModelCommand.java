package dev.spn.cli.command;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugin;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Options;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import dev.spn.api.source.Source;
import dev.spn.api.text.DecimalCommas;
import dev.spn.cli.option.Flag;
import dev.spn.cli.option.NamedFormula;
import dev.spn.cli.output.Console;
import dev.spn.core.Spn;
import dev.spn.core.file.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A command that reads a model. */
abstract class ModelCommand extends Subcommand {
  final Flag<Path> file =
      grammar.positional("MODEL", Path.class, "A file in any format that `spn plugins` lists.");

  final Flag<List<String>> parameters =
      grammar.list(
          1,
          "-p NAME=VALUE",
          String.class,
          "Set a parameter, to a number or a formula such as 1/49.");

  private final Flag<String> net =
      grammar.option(50, "--net NAME", String.class, "Choose a net in a file that holds several.");

  final Flag<Map<String, String>> pluginOptions =
      grammar.map(51, "-O KEY=VALUE", "Set a plugin's own option; `spn plugins` lists them.");

  Options.Builder options(Console console) {
    Options.Builder options = Options.builder().progress(console);
    pluginOptions.get().forEach(options::pluginOption);
    net.value().ifPresent(options::net);
    return options;
  }

  /** Whether this command may use a plugin, so that the plugin's options can have an effect. */
  boolean mayUse(Plugin plugin) {
    return plugin instanceof Importer;
  }

  @Override
  final List<String> unusedOptionWarnings(Spn spn) {
    List<String> idle = new ArrayList<>();
    for (String key : pluginOptions.get().keySet()) {
      List<Plugin> takers = new ArrayList<>();
      List.of(Importer.class, Solver.class, Exporter.class, Analysis.class)
          .forEach(kind -> takers.addAll(spn.plugins().all(kind)));
      takers.removeIf(plugin -> !plugin.options().containsKey(key));
      if (!takers.isEmpty() && takers.stream().noneMatch(this::mayUse)) {
        idle.add(
            "the option "
                + key
                + " is for "
                + String.join(" or ", takers.stream().map(Plugin::name).toList())
                + ", which is not used here");
      }
    }
    return idle;
  }

  /** Fails now, rather than after long work, if an option's file cannot take its output. */
  final void requireWritable(String option, Path output) {
    try {
      if (Files.exists(output) && Files.isSameFile(output, file.get())) {
        throw new ModelException(
            Location.NONE,
            option + " would overwrite the model " + file.get(),
            "name another file");
      }
    } catch (IOException e) {
      throw new ModelException(
          Location.NONE, output + ": cannot be written: " + e.getMessage(), "");
    }
    AtomicFile.requireWritable(output);
  }

  private static boolean agree(String one, String other) {
    try {
      return one.equals(other) || Double.parseDouble(one) == Double.parseDouble(other);
    } catch (NumberFormatException e) {
      return false;
    }
  }

  /** A warning for each comma in an option that looks like a decimal or thousands mark. */
  List<String> commaWarnings() {
    return commaWarnings("-p", parameters.get());
  }

  static List<String> commaWarnings(String option, List<String> formulas) {
    List<String> warnings = new ArrayList<>();
    for (String text : formulas) {
      DecimalCommas.inFormulas(text, Location.NONE)
          .forEach(each -> warnings.add(option + ": " + each));
    }
    return warnings;
  }

  /** The model with its parameters set. */
  final Model read(Spn spn, Options options) {
    pluginOptions
        .get()
        .forEach(
            (key, value) -> {
              // Some flags are short for the plugin option of their name.
              if (!agree(value, options.pluginOptions().getOrDefault(key, value))) {
                throw new ModelException(
                    Location.NONE, "--" + key + " and -O " + key + " disagree", "leave one out");
              }
            });
    Model model = spn.read(Source.of(file.get()), options).withWarnings(commaWarnings());
    warningsSoFar.addAll(model.warnings());
    List<Problem> problems = new ArrayList<>();
    Set<String> named = new HashSet<>();
    for (String setting : parameters.get()) {
      try {
        NamedFormula assignment =
            NamedFormula.parse(spn, "-p", setting)
                .orElseThrow(
                    () ->
                        new ModelException(
                            Location.NONE,
                            "-p " + setting + " has no value",
                            "write -p NAME=VALUE"));
        if (!named.add(assignment.name())) {
          throw new ModelException(
              Location.NONE,
              "-p sets " + Names.quote(assignment.name()) + " twice",
              "leave one out; `sweep --over` tries several values");
        }
        model = model.with(assignment.name(), assignment.value());
      } catch (ModelException e) {
        problems.addAll(e.problems());
      }
    }
    if (!problems.isEmpty()) {
      throw new ModelException(problems);
    }
    return model;
  }
}
