package dev.spn.cli.output;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.service.Progress;
import dev.spn.api.statespace.StateProbabilities;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The CSV of {@code --probabilities}: a row for each state, and a column for each place. */
public final class ProbabilityTable {
  private ProbabilityTable() {}

  /** Writes it, and leaves the stream open. */
  public static void write(StateProbabilities probabilities, OutputStream out, Progress progress)
      throws IOException {

    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    List<Object> row = new ArrayList<>();
    probabilities.net().places().forEach(place -> row.add("#" + place.name()));
    row.addAll(List.of("probability", "lower", "upper", "residence"));
    text.write(Csv.row(row));
    for (int state = 0; state < probabilities.size(); state++) {
      row.clear();
      for (int tokens : probabilities.marking(state)) {
        row.add(tokens);
      }
      Estimate probability = probabilities.probability(state);
      row.addAll(
          List.of(
              probability.value(),
              probability.lower(),
              probability.upper(),
              probabilities.meanResidenceTime(state)));
      text.write(Csv.row(row));
      long percent = 100L * state / probabilities.size();
      progress.report(() -> "writing probabilities: " + percent + "%");
    }
    text.flush();
  }
}
