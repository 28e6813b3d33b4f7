package dev.spn.pnml;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Context;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads PNML place/transition nets, symmetric nets, and the files that PIPE gives the same root.
 */
public final class PnmlImporter implements Importer {
  private static final Pattern ROOT = Pattern.compile("<(\\w+:)?pnml[\\s>/]");

  @Override
  public String name() {
    return "pnml";
  }

  @Override
  public String description() {
    return "PNML place/transition and symmetric nets, and the dialects of ProM, pm4py, PIPE and"
        + " Storm";
  }

  @Override
  public List<String> extensions() {
    return List.of("pnml");
  }

  @Override
  public Map<String, String> options() {
    return Map.of(
        StochasticLabels.OPTION, "prom or pm4py: the tool that wrote a file's stochastic labels");
  }

  @Override
  public boolean recognises(String head) {
    return head.stripLeading().startsWith("<") && ROOT.matcher(head).find();
  }

  @Override
  public Model read(Source source, Context context) {
    NetElements net = choose(PnmlDocument.read(source), source, context);
    return SymmetricNetReader.accepts(net)
        ? new SymmetricNetReader(net, context).model()
        : PipeNetReader.accepts(net)
            ? new PipeNetReader(net, context).model()
            : new PlaceTransitionNetReader(net, context).model();
  }

  private static NetElements choose(List<NetElements> nets, Source source, Context context) {
    if (nets.isEmpty()) {
      throw new ModelException(Location.of(source), "the file holds no net", "");
    }
    Optional<String> wanted = context.options().net();
    List<NetElements> matching =
        nets.stream().filter(net -> wanted.map(net::isCalled).orElse(true)).toList();
    if (matching.size() == 1) {
      return matching.get(0);
    }
    String message =
        matching.isEmpty()
            ? "the file holds no net named " + Names.quote(wanted.orElseThrow())
            : "the file holds " + matching.size() + " nets";
    String names = nets.stream().map(NetElements::label).collect(Collectors.joining(", "));
    throw new ModelException(Location.of(source), message, "choose one with --net: " + names);
  }
}
