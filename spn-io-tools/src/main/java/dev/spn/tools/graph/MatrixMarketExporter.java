package dev.spn.tools.graph;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Exporter;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.source.Names;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateSpace;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes the generator Q over the tangible markings, which its comments list. */
public final class MatrixMarketExporter implements Exporter {
  /** The format allows 1,024 bytes to a line. */
  private static final int MAX_COMMENT = 200;

  @Override
  public String name() {
    return "matrix-market";
  }

  @Override
  public String description() {
    return "the generator of the Markov chain, as a sparse matrix";
  }

  @Override
  public List<String> extensions() {
    return List.of("mtx");
  }

  @Override
  public void write(Model model, OutputStream stream, Context context) throws IOException {
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(model.net());
    Generator generator = ctmc.generator();
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    out.write("%%MatrixMarket matrix coordinate real general\n");
    out.write("% Entry (i, j) is the rate from state i to state j, and each row adds up to 0.\n");
    long entries = 0;
    for (int state = 0; state < generator.size(); state++) {
      comment(describe(ctmc.states(), state), out);
      entries += column(generator, state).size();
    }
    out.write(generator.size() + " " + generator.size() + " " + entries + "\n");
    for (int to = 0; to < generator.size(); to++) {
      for (Map.Entry<Integer, Double> entry : column(generator, to).entrySet()) {
        out.write(
            (entry.getKey() + 1) + " " + (to + 1) + " " + Names.number(entry.getValue()) + "\n");
      }
    }
    out.flush();
  }

  private static Map<Integer, Double> column(Generator generator, int state) {
    Map<Integer, Double> rates = new TreeMap<>();
    Generator.Columns columns = generator.columns(state);
    for (int entry = columns.begin(state); entry < columns.end(state); entry++) {
      rates.merge(columns.source(entry), columns.rate(entry), Double::sum);
    }
    if (generator.exitRate(state) > 0) {
      rates.put(state, -generator.exitRate(state));
    }
    return rates;
  }

  private static String describe(StateSpace space, int state) {
    int[] marking = space.marking(state);
    double start = space.initialProbability(state);
    return space.net().places().stream()
        .filter(place -> marking[place.index()] > 0)
        .map(place -> " " + place + "=" + marking[place.index()])
        .collect(
            Collectors.joining(
                "",
                "state "
                    + (state + 1)
                    + (start > 0 ? ", initial with probability " + Names.number(start) : "")
                    + ":",
                ""));
  }

  private static void comment(String text, Writer out) throws IOException {
    int[] points = text.codePoints().toArray();
    for (int from = 0; from < points.length; from += MAX_COMMENT) {
      out.write(
          (from == 0 ? "% " : "%   ")
              + new String(points, from, Math.min(MAX_COMMENT, points.length - from))
              + "\n");
    }
  }
}
