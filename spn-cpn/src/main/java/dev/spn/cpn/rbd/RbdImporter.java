package dev.spn.cpn.rbd;

import dev.spn.api.diagram.BlockDiagram;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Context;
import dev.spn.api.service.ExpressionParser;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.cpn.diagram.DiagramDeclaration;
import dev.spn.cpn.diagram.ResolvedDiagram;
import java.util.List;
import java.util.regex.Pattern;

/** Reads block diagrams. */
public final class RbdImporter implements Importer {
  private static final Pattern SYSTEM_OR_UNIT =
      Pattern.compile("(?m)^[\\h\\uFEFF]*(system\\h+\\S+\\h*=|unit\\h+[^{}:=]+\\{)");

  @Override
  public String name() {
    return "rbd";
  }

  @Override
  public String description() {
    return "block diagrams of units that degrade, fail and are repaired";
  }

  @Override
  public List<String> extensions() {
    return List.of("rbd");
  }

  @Override
  public boolean recognises(String head) {
    return !head.stripLeading().startsWith("<") && SYSTEM_OR_UNIT.matcher(head).find();
  }

  @Override
  public Model read(Source source, Context context) {
    RbdParser parser = new RbdParser(source, context.service(ExpressionParser.class).open(source));
    DiagramDeclaration declaration = parser.parse();
    String wanted = context.options().net().orElse(parser.name);
    if (!wanted.equals(parser.name) && !wanted.equals(declaration.system().text())) {
      throw new ModelException(
          Location.of(source),
          "the file holds no diagram named " + Names.quote(wanted),
          "it has one system, "
              + declaration.system()
              + "; ask about a block with -m, as in steady(up(B))");
    }
    DiagramLint.warn(declaration, context);
    return Model.of(
            parser.name, parser.parameters, parser.measures, new DiagramFlattening(declaration))
        .withAttachment(DiagramDeclaration.class, declaration)
        .withAttachment(
            BlockDiagram.Template.class, model -> ResolvedDiagram.of(declaration, model));
  }
}
