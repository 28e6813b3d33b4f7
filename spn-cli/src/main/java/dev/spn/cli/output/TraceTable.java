package dev.spn.cli.output;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulation;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The CSV of {@code --trace}: a row for the start, for each firing, and for the end if that is
 * given. Up to that end, continuous variables get rows at even times too.
 */
public final class TraceTable {
  private static final int DEFAULT_FIRINGS = 10_000;
  private static final int SAMPLES = 500;
  private static final Duration DEFAULT_TIME = Duration.ofSeconds(60);

  private final Simulation simulation;
  private final Options options;
  private final List<String> measures;
  private @Nullable String whyCutShort;

  /** For a path that has not started. */
  public TraceTable(Simulation simulation, Options options) {
    this.simulation = simulation;
    this.options = options;
    Net net = simulation.net();
    measures =
        (net.measures().isEmpty() ? net.defaultMeasures() : net.measures())
            .stream().map(Measure::name).toList();
  }

  /** Simulates the path, writing each row as it comes, and leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    List<Object> header = new ArrayList<>(List.of("time", "transition"));
    simulation.net().places().forEach(place -> header.add("#" + place.name()));
    simulation.net().variables().forEach(variable -> header.add(variable.name()));
    header.addAll(measures);
    text.write(Csv.row(header));
    text.write(row(""));
    try {
      play(text);
    } catch (ModelException | AnalysisException e) {
      // The rows that lead up to an error are the ones that explain it. The estimate reports it
      // again.
      whyCutShort = String.valueOf(e.getMessage());
    }
    text.flush();
  }

  /** A warning, if the trace ended before it should have. */
  public Optional<String> whyCutShort() {
    return Optional.ofNullable(whyCutShort)
        .map(why -> "the trace ends at time " + Names.brief(simulation.time()) + ": " + why);
  }

  private void play(Writer text) throws IOException {
    double end = options.until().orElse(Double.POSITIVE_INFINITY);
    long start = System.nanoTime();
    long limit = options.maxTime().orElse(DEFAULT_TIME).toNanos();
    int samples = Double.isFinite(end) && !simulation.net().variables().isEmpty() ? SAMPLES : 1;
    int sample = 1;
    while (sample <= samples && (Double.isFinite(end) || simulation.firings() < DEFAULT_FIRINGS)) {
      Optional<Transition> fired =
          simulation.step(sample == samples ? end : end * sample / samples);
      if (fired.isPresent() || Double.isFinite(end)) {
        text.write(row(fired.map(Transition::name).orElse("")));
      }
      sample += fired.isEmpty() ? 1 : 0;
      options.progress().report(() -> "tracing: time " + Names.brief(simulation.time()));
      if (sample <= samples && System.nanoTime() - start > limit) {
        whyCutShort = "the time limit came first; raise --max-time, or lower --until";
        return;
      }
    }
  }

  private String row(String transition) {
    List<Object> row = new ArrayList<>(List.of(simulation.time(), transition));
    for (int tokens : simulation.marking()) {
      row.add(tokens);
    }
    simulation.net().variables().forEach(variable -> row.add(simulation.variable(variable.name())));
    measures.forEach(measure -> row.add(simulation.runningValue(measure)));
    return Csv.row(row);
  }
}
