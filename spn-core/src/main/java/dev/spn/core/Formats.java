package dev.spn.core;

import dev.spn.api.plugin.Exporter;
import dev.spn.api.plugin.Importer;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Chooses the importer for a source and the exporter for a file. */
final class Formats {
  private final Plugins plugins;

  Formats(Plugins plugins) {
    this.plugins = plugins;
  }

  Importer importer(Source source) {
    String head = source.head();
    List<Importer> all = plugins.all(Importer.class);
    List<Importer> byContent = all.stream().filter(importer -> importer.recognises(head)).toList();
    String extension = extension(source.name());
    for (Importer importer : byContent.isEmpty() ? all : byContent) {
      if (importer.extensions().contains(extension)) {
        return importer;
      }
    }
    if (byContent.isEmpty()) {
      throw new ModelException(
          Location.of(source),
          "this is in no format that can be read",
          "the formats are: " + String.join(", ", plugins.names(Importer.class)));
    }
    return byContent.get(0);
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
        "change it, or add --to with one of: " + String.join(", ", plugins.names(Exporter.class)));
  }

  private static String extension(String name) {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }
}
