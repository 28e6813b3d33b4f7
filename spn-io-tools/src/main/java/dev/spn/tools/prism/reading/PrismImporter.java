package dev.spn.tools.prism.reading;

import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.tools.reading.SiblingFile;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a CTMC in PRISM's language, with the properties of a second file as its measures. */
public final class PrismImporter implements Importer {
  private static final String PROPERTIES = "properties";

  @Override
  public String name() {
    return "prism";
  }

  @Override
  public String description() {
    return "PRISM's language for a ctmc, with its properties";
  }

  @Override
  public List<String> extensions() {
    return List.of("prism", "sm");
  }

  @Override
  public Map<String, String> options() {
    return Map.of(
        PROPERTIES, "the file of properties (default: the model's name with .props or .csl)");
  }

  @Override
  public boolean recognises(String head) {
    return head.contains("module")
        && head.lines()
            .map(line -> line.replaceFirst("//.*", "").strip())
            .filter(line -> !line.isEmpty())
            .findFirst()
            .filter(
                line ->
                    line.matches(
                        "(?:ctmc|stochastic|const|formula|global|module|rate|label|"
                            + DeclarationParser.OTHER_TYPES
                            + ")\\b.*"))
            .isPresent();
  }

  @Override
  public Model read(Source source, Context context) {
    Declarations declarations = new Declarations();
    DeclarationParser.parseModel(source, declarations);
    if (declarations.modules.isEmpty()) {
      throw new ModelException(Location.of(source), "this model has no module", "");
    }
    properties(source, context)
        .ifPresent(file -> DeclarationParser.parseProperties(file, declarations, context::warn));
    NetBuilder net = new NetBuilder(source.stem());
    Symbols symbols = new Symbols(declarations, net);
    Composition composition =
        new Composition(declarations.modules, symbols, net, context.service(Cancellation.class));
    composition.declareTransitions();
    new PropertyTranslator(declarations, symbols, composition, net).declareMeasures(context::warn);
    return net.build();
  }

  private static Optional<Source> properties(Source model, Context context) {
    String named = context.options().pluginOptions().get(PROPERTIES);
    if (named == null) {
      return SiblingFile.of(model, "props").or(() -> SiblingFile.of(model, "csl"));
    }
    try {
      return Optional.of(Source.of(Path.of(named)));
    } catch (InvalidPathException e) {
      throw new ModelException(Location.NONE, Names.quote(named) + " is no name of a file", "");
    }
  }
}
