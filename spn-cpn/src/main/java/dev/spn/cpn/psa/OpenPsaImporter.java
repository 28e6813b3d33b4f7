package dev.spn.cpn.psa;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import dev.spn.api.source.XmlElement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads a static fault tree. Its model has no net, and serves the analysis of cut sets. */
public final class OpenPsaImporter implements Importer {
  private static final Pattern ROOT = Pattern.compile("<(\\w+:)?(opsa-mef|open-psa)[\\s>/]");

  @Override
  public String name() {
    return "open-psa";
  }

  @Override
  public String description() {
    return "static fault trees in the Open-PSA format, for cutsets";
  }

  @Override
  public List<String> extensions() {
    return List.of("opsa");
  }

  @Override
  public boolean recognises(String head) {
    return head.stripLeading().startsWith("<") && ROOT.matcher(head).find();
  }

  @Override
  public Model read(Source source, Context context) {
    XmlElement root =
        stripped(XmlElement.read(source, tag -> OpenPsaDefinitions.REMARKS.contains(tag.name())));
    OpenPsaDefinitions definitions = new OpenPsaDefinitions(root, context);
    OpenPsaTree tree = new OpenPsaTree(definitions, context.options().net(), source);
    Model.Flattening none =
        model -> {
          throw new ModelException(
              Location.of(source),
              "this is a fault tree, which has no net",
              "ask for its cut sets and its probability with `spn cutsets`");
        };
    return Model.of(
            definitions.treeName().orElse(source.stem()), definitions.settable(), List.of(), none)
        .withAttachment(OpenPsaTree.class, tree);
  }

  /** The schema's names and numbers are of types that ignore the white space around them. */
  private static XmlElement stripped(XmlElement element) {
    Map<String, String> attributes = new HashMap<>(element.attributes());
    attributes.replaceAll((name, value) -> value.strip());
    List<XmlElement> children = new ArrayList<>();
    for (XmlElement child : element.children()) {
      children.add(stripped(child));
    }
    return new XmlElement(
        element.name(),
        attributes,
        element.text(),
        element.location(),
        element.textStart(),
        children);
  }
}
