package dev.spn.api.text;

import dev.spn.api.net.Parameter;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import java.util.List;
import java.util.OptionalDouble;
import java.util.StringJoiner;

/** The small parts of titles and captions. */
public final class Phrases {
  private static final int MAX_OF_INSTANCES = 6;

  private Phrases() {}

  /** The parameters with their values; those of instances are only counted if they are many. */
  public static String parameters(List<Parameter> all) {
    StringJoiner parameters = new StringJoiner(", ");
    List<Parameter> own =
        all.stream().filter(parameter -> !parameter.name().contains(".")).toList();
    int ofInstances = all.size() - own.size();
    for (Parameter parameter : ofInstances > MAX_OF_INSTANCES ? own : all) {
      parameters.add(parameter + " = " + Digits.brief(parameter.value()));
    }
    if (ofInstances > MAX_OF_INSTANCES) {
      parameters.add(counted(ofInstances, "parameter") + " of instances");
    }
    return parameters.toString();
  }

  /** A count with its thousands apart. */
  public static String count(long count) {
    StringBuilder digits = new StringBuilder(Long.toString(count));
    for (int at = digits.length() - 3; at > (count < 0 ? 1 : 0); at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  /** A count and its noun, which is plural where it should be. */
  public static String counted(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /**
   * The size of the chain and of the simulation behind some results; empty if there was neither.
   */
  public static String work(Results results, Options options) {
    StringJoiner facts = new StringJoiner(", ");
    results
        .states()
        .ifPresent(
            counts -> {
              facts.add(counted(counts.tangible(), "state")).add(counted(counts.edges(), "edge"));
              if (counts.deadlocks() > 0) {
                facts.add(counted(counts.deadlocks(), "deadlock"));
              }
            });
    results.firings().ifPresent(firings -> facts.add(effort(firings, options)));
    return facts.toString();
  }

  /** The size of a simulation, and the level of its intervals. */
  public static String effort(long firings, Options options) {
    return counted(firings, "firing")
        + ", "
        + Digits.brief(100 * options.confidence())
        + "% confidence";
  }

  /** The name of a measure, or of one point of a curve. */
  public static String label(String measure, OptionalDouble time) {
    return measure + (time.isPresent() ? " at " + Digits.brief(time.getAsDouble()) : "");
  }
}
