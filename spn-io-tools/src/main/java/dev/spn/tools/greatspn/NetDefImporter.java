package dev.spn.tools.greatspn;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.tools.reading.SiblingFile;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads GreatSPN's older pair of files. Either of the two may be named. */
public final class NetDefImporter implements Importer {
  @Override
  public String name() {
    return "greatspn-net";
  }

  @Override
  public String description() {
    return "GreatSPN's pairs of .net and .def files";
  }

  @Override
  public List<String> extensions() {
    return List.of("net", "def");
  }

  @Override
  public boolean recognises(String head) {
    return head.stripLeading().startsWith("|0|");
  }

  @Override
  public Model read(Source source, Context context) {
    boolean isNet =
        !source.name().toLowerCase(Locale.ROOT).endsWith(".def") || recognises(source.head());
    Source net =
        isNet
            ? source
            : SiblingFile.of(source, "net")
                .orElseThrow(
                    () ->
                        new ModelException(
                            Location.of(source),
                            "this file only adds to a .net file, and none of its name is beside it",
                            ""));
    if (!recognises(net.head())) {
      throw new ModelException(
          Location.of(net), "this is no .net file of GreatSPN, which starts with |0|", "");
    }
    Optional<Source> definitions = isNet ? SiblingFile.of(source, "def") : Optional.of(source);
    DefFile def = new DefFile(definitions.orElse(null));
    if (!def.skipped.isEmpty()) {
      context.warn(
          "the results that the .def file defines are left out: "
              + Names.some(def.skipped)
              + "; ask for them with -m");
    }
    return new PageReader(new NetFile(net, def).page(), List.of(), true, context).model();
  }
}
