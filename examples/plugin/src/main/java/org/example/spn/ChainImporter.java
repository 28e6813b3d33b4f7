package org.example.spn;

import dev.spn.api.net.Model;
import dev.spn.api.net.NetBuilder;
import dev.spn.api.net.PlaceBuilder;
import dev.spn.api.plugin.Importer;
import dev.spn.api.service.Context;
import dev.spn.api.service.ExpressionParser;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads a Markov chain: the line {@code chain START}, and then lines of {@code FROM TO RATE}. */
public final class ChainImporter implements Importer {
  @Override
  public String name() {
    return "chain";
  }

  @Override
  public String description() {
    return "a Markov chain as a list of rates";
  }

  @Override
  public List<String> extensions() {
    return List.of("chain");
  }

  @Override
  public boolean recognises(String head) {
    return head.startsWith("chain ");
  }

  @Override
  public Model read(Source source, Context context) {
    NetBuilder net = new NetBuilder(source.stem());
    Map<String, PlaceBuilder> states = new HashMap<>();
    Function<String, PlaceBuilder> state = name -> states.computeIfAbsent(name, net::place);
    String[] lines = source.text().split("\\R", -1);
    for (int i = 0; i < lines.length; i++) {
      Location at = new Location(source, i + 1, 1, lines[i].length());
      String[] words = lines[i].strip().split("\\s+", -1);
      if (i == 0 && words.length == 2 && words[0].equals("chain")) {
        state.apply(words[1]).tokens(1);
      } else if (i > 0 && words.length == 3) {
        Location rate = new Location(source, i + 1, lines[i].lastIndexOf(words[2]) + 1, 0);
        net.transition(words[0] + "_" + words[1])
            .from(state.apply(words[0]))
            .to(state.apply(words[1]))
            .exp(context.service(ExpressionParser.class).parse(words[2], rate));
      } else if (i == 0 || !lines[i].isBlank()) {
        throw new ModelException(at, "expected " + (i == 0 ? "chain START" : "FROM TO RATE"), "");
      }
    }
    return net.build();
  }
}
