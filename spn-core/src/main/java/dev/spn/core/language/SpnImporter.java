package dev.spn.core.language;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import java.util.List;

/** Reads the {@code .spn} language. */
public final class SpnImporter implements Importer {
  @Override
  public String name() {
    return "spn";
  }

  @Override
  public String description() {
    return "the .spn language; with colours (.cspn), it needs spn-cpn";
  }

  @Override
  public List<String> extensions() {
    return List.of("spn", "cspn");
  }

  @Override
  public boolean recognises(String head) {
    Token first = new Lexer(head, Location.NONE).next();
    return first.kind() == Token.Kind.WORD && DeclarationParser.KEYWORDS.contains(first.text());
  }

  @Override
  public Model read(Source source, Context context) {
    Model model = new SpnReader(source, context).read();
    String wanted = context.options().net().orElse(model.name());
    if (!wanted.equals(model.name())) {
      throw new ModelException(
          Location.of(source),
          "the file holds no net named " + Names.quote(wanted),
          "its one net is " + Names.spell(model.name()));
    }
    return model;
  }
}
