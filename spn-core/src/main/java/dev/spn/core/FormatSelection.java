package dev.spn.core;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.core.discovery.MissingModules;
import dev.spn.core.discovery.ProviderSearch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Chooses the importer for a source and the exporter for a file. */
final class FormatSelection {
  private final Plugins plugins;

  FormatSelection(Plugins plugins) {
    this.plugins = plugins;
  }

  /**
   * The importers that recognise the content, with the one for the extension first. If none does,
   * the one for the extension alone.
   */
  private List<Importer> importers(Source source, List<String> faults) {
    String head = source.head();
    List<Importer> all = plugins.all(Importer.class);
    Predicate<Importer> named =
        importer -> importer.extensions().contains(extension(source.name()));
    List<Importer> fitting =
        all.stream()
            .filter(importer -> recognises(importer, head, faults))
            .sorted(Comparator.comparing(named.negate()::test))
            .toList();
    List<Importer> candidates =
        fitting.isEmpty() ? all.stream().filter(named).limit(1).toList() : fitting;
    if (candidates.isEmpty()) {
      refuseKnownTool(source);
      throw new ModelException(
          Location.of(source),
          head.isEmpty() ? "the file is empty" : "this is in no format that can be read",
          MissingModules.advice(plugins, Importer.class, extension(source.name()))
              .or(() -> faults.stream().findFirst())
              .orElse("the formats are: " + String.join(", ", plugins.names(Importer.class))));
    }
    return candidates;
  }

  private static boolean recognises(Importer importer, String head, List<String> faults) {
    try {
      return importer.recognises(head);
    } catch (AnalysisException e) {
      faults.add(e.problem());
      return false;
    }
  }

  /**
   * Tries each importer that recognises the source, since formats may start alike. If all fail, the
   * first one's failure is thrown.
   */
  Model read(Source source, Function<Importer, Model> reading) {
    List<RuntimeException> failures = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    List<Importer> importers = importers(source, faults);
    for (Importer importer : importers) {
      try {
        return reading.apply(importer).withWarnings(faults);
      } catch (ModelException e) {
        failures.add(e);
      } catch (AnalysisException e) {
        if (e.reason() != AnalysisException.Reason.PLUGIN_FAILED) {
          throw e;
        }
        failures.add(e);
        faults.add(e.problem());
      }
    }
    if (importers.stream().allMatch(ProviderSearch::isOurs)) {
      refuseKnownTool(source);
    }
    String extension = extension(source.name());
    Optional<String> advice = MissingModules.advice(plugins, Importer.class, extension);
    if (advice.isPresent() && !extension.equals("xml")) {
      throw new ModelException(
          Location.of(source), "no module that reads ." + extension + " is loaded", advice.get());
    }
    throw failures.get(0);
  }

  private static void refuseKnownTool(Source source) {
    Optional<ModelException> refusal = UnsupportedFormats.refusal(source);
    if (refusal.isPresent()) {
      throw refusal.get();
    }
  }

  String exporterName(Path file) {
    for (Exporter exporter : plugins.all(Exporter.class)) {
      if (exporter.extensions().contains(extension(file.toString()))) {
        return exporter.name();
      }
    }
    throw new ModelException(
        Location.NONE,
        file + ": the extension names no format that can be written",
        MissingModules.advice(plugins, Exporter.class, extension(file.toString()))
            .orElse(
                "change it, or add --to with one of: "
                    + String.join(", ", plugins.names(Exporter.class))));
  }

  private static String extension(String name) {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }
}
