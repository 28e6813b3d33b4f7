package dev.spn.tools.greatspn;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.api.source.XmlElement;
import dev.spn.tools.reading.ModelImport;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads one net of a GreatSPN project. */
public final class ProjectImporter implements Importer {
  private static final Set<String> SKIPPED =
      Set.of("resource-list", "result-table", "text-box", "dta");

  @Override
  public String name() {
    return "greatspn";
  }

  @Override
  public String description() {
    return "GreatSPN's project files, with colours and general delays";
  }

  @Override
  public List<String> extensions() {
    return List.of("pnpro");
  }

  @Override
  public boolean recognises(String head) {
    return ModelImport.hasRoot(head, "project") && head.contains("<gspn");
  }

  @Override
  public Model read(Source source, Context context) {
    XmlElement project = XmlElement.read(source, tag -> SKIPPED.contains(tag.name()));
    List<XmlElement> nets = ModelImport.children(project, "gspn");
    Optional<String> wanted = context.options().net();
    List<XmlElement> chosen =
        wanted
            .map(name -> nets.stream().filter(net -> net.attribute("name").equals(name)).toList())
            .orElse(nets);
    if (chosen.size() != 1) {
      throw new ModelException(
          Location.of(source),
          chosen.isEmpty()
              ? "the project holds no drawn net"
                  + wanted.map(name -> " named " + Names.quote(name)).orElse("")
              : "the project holds " + chosen.size() + " nets",
          nets.isEmpty()
              ? ""
              : nets.stream()
                  .map(net -> Names.spell(net.attribute("name")))
                  .collect(Collectors.joining(", ", "choose one with --net: ", "")));
    }
    XmlElement page = chosen.get(0);
    List<XmlElement> measures =
        ModelImport.children(project, "measures").stream()
            .filter(each -> each.attribute("gspn-name").equals(page.attribute("name")))
            .toList();
    return new PageReader(page, measures, false, context).model();
  }
}
